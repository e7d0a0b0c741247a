package dev.keyward.app.importing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.cli.ApiClient;
import dev.keyward.app.cli.ApiFailure;
import dev.keyward.app.cli.Call;
import dev.keyward.app.cli.ClientOptions;
import java.time.Duration;

/** {@code POST /keys/import}. A batch is safe to repeat, so it is sent again while the server is unavailable. */
final class BatchSender {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

    private final ClientOptions options;
    private final ApiClient client;
    private final boolean dryRun;
    private final int retries;
    private volatile boolean hasAnswered;

    BatchSender(ClientOptions options, boolean dryRun, int retries) {
        this.options = options;
        this.client = options.admin();
        this.dryRun = dryRun;
        this.retries = retries;
    }

    JsonNode send(byte[] body) {
        Call call = options.inSpace("POST", "keys", "import")
                .query("dryRun", dryRun ? true : null)
                .body("application/json", body);
        for (int retry = 0; ; retry++) {
            try {
                JsonNode answer = client.send(call).body();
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
                ApiClient.pause(pauseBefore(retry));
            }
        }
    }

    private static Duration pauseBefore(int retry) {
        return Duration.ofMillis(Math.min(FIRST_PAUSE.toMillis() << Math.min(retry, 10), LONGEST_PAUSE.toMillis()));
    }
}
