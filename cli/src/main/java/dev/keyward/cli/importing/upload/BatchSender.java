package dev.keyward.cli.importing.upload;

import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiFailure;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.client.Pause;
import dev.keyward.cli.options.ClientOptions;
import java.time.Duration;

/** {@code POST /keys/import}. A batch is safe to repeat, so it is sent again while the server is unavailable. */
public final class BatchSender {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

    private final ClientOptions options;
    private final ApiClient client;
    private final boolean dryRun;
    private final int retries;
    private volatile boolean hasAnswered;

    public BatchSender(ClientOptions options, boolean dryRun, int retries) {
        this.options = options;
        this.client = options.admin();
        this.dryRun = dryRun;
        this.retries = retries;
    }

    ApiResponse send(byte[] body) {
        ApiRequest call = options.inSpace("POST", "keys", "import")
                .query("dryRun", dryRun ? true : null)
                .body("application/json", body);
        for (int retry = 0; ; retry++) {
            try {
                ApiResponse answer = client.send(call);
                hasAnswered = true;
                return answer;
            } catch (ApiFailure failure) {
                hasAnswered |= failure.status() != 0;
                // A server that has never answered is a wrong address more often than an outage.
                if (!failure.isPassing() || !hasAnswered || retry == retries) {
                    throw failure;
                }
                if (retry == 0) {
                    options.terminal().warn("Trying again: " + failure.getMessage());
                }
                Pause.sleep(pauseBefore(retry));
            }
        }
    }

    private static Duration pauseBefore(int retry) {
        return Duration.ofMillis(Math.min(FIRST_PAUSE.toMillis() << Math.min(retry, 10), LONGEST_PAUSE.toMillis()));
    }
}
