package dev.keyward.registry.rules;

import dev.keyward.schemas.events.Actor;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * An owner's latest rotations by self-service, oldest first. Each leaves a record on every verifier for good, so they
 * are bounded.
 */
record RecentRotations(List<Instant> times) {
    static final int MAX_PER_HOUR = 60;
    static final RecentRotations NONE = new RecentRotations(List.of());

    private static final Duration WINDOW = Duration.ofHours(1);

    /** Whether the rotations of this actor count. */
    static boolean bind(Actor actor) {
        return switch (actor.kind()) {
            case USER, KEY, PORTAL -> true;
            case ROOT, ADMIN_KEY, ADMIN_LOGIN, SYSTEM -> false;
        };
    }

    RecentRotations after(Instant time) {
        return new RecentRotations(Stream.concat(
                        times.stream()
                                .skip(Math.max(0, times.size() + 1 - MAX_PER_HOUR))
                                .filter(earlier -> earlier.plus(WINDOW).isAfter(time)),
                        Stream.of(time))
                .toList());
    }

    /** From when the next one is allowed. */
    Instant freeAt() {
        return times.size() < MAX_PER_HOUR ? Instant.EPOCH : times.get(0).plus(WINDOW);
    }
}
