package dev.keyward.verifier.limits;

import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.fleet.WindowId;
import org.jspecify.annotations.Nullable;

/**
 * All that this run has admitted for one subject in one window.
 *
 * @param subject its fingerprint
 * @param name set for an address, and for a window that was opened at the first format level
 */
record OwnCount(long subject, @Nullable String name, WindowId window, long count) {
    boolean isOfAddress() {
        return name != null && name.startsWith(SharedCount.ADDRESS);
    }
}
