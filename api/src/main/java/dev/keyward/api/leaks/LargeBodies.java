package dev.keyward.api.leaks;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Bounds the large reports that a node holds. A signature can be checked only once the body is in, so anyone can take a
 * place, and no one address may take them all from GitHub.
 */
final class LargeBodies {
    static final int MAX_BODIES = 8;
    static final int MAX_PER_ADDRESS = 2;

    private final List<String> holders = new ArrayList<>();

    /** Takes a place, or throws a refusal. */
    synchronized void take(String address) {
        if (holders.size() == MAX_BODIES || Collections.frequency(holders, address) == MAX_PER_ADDRESS) {
            throw Refusal.of(
                            ErrorCode.UNAVAILABLE,
                            "This node is reading too many large reports. Retry, or ask another.")
                    .retryAfter(1)
                    .exception();
        }
        holders.add(address);
    }

    synchronized void release(String address) {
        holders.remove(address);
    }
}
