package dev.keyward.bench.history;

import dev.keyward.schemas.keys.Digest;
import org.jspecify.annotations.Nullable;

/**
 * One question about a key, and its answer.
 *
 * @param secret what a check presented; null for a read of the key from an api node
 * @param status the HTTP status, or 0 for none
 * @param code the check's code, the key's status, or an error's code
 */
public record Observation(
        String node, String key, @Nullable Digest secret, long startedAt, long endedAt, int status, String code) {
    /** The code of a read that said {@code Keyward-Stale}, and so promised nothing. */
    public static final String STALE = "STALE";

    public boolean isCheck() {
        return secret != null;
    }

    /** Whether the node said anything about the key. */
    public boolean isAnswered() {
        return status != 0 && status != 503 && !code.equals(STALE);
    }
}
