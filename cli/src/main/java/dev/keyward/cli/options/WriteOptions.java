package dev.keyward.cli.options;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What every write takes: the key that makes it safe to send again. */
public final class WriteOptions {
    @Option(
            names = "--idempotency-key",
            paramLabel = "TEXT",
            description = "A second run with this text, within 24 hours, gets the first answer again. Default: random.")
    @Nullable
    String idempotencyKey;

    public ApiResponse send(ClientOptions client, ApiRequest call) {
        String key = idempotencyKey == null ? UUID.randomUUID().toString() : idempotencyKey.strip();
        if (!key.matches("[ -~]{1,255}")) {
            throw client.wrongUsage("--idempotency-key must be 1 to 255 characters of printable ASCII.");
        }
        return client.admin().send(call.idempotencyKey(key));
    }
}
