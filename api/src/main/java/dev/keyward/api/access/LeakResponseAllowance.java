package dev.keyward.api.access;

import dev.keyward.api.calls.CallsPerMinute;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * Bounds the {@link LeakResponseCall}s that go beyond a caller's rate limits, on this node. Each credential has its own count
 * of each kind of call: with one for the owner, the thief of a managing key could use up the owner's way to revoke it.
 */
final class LeakResponseAllowance {
    static final int CALLS_PER_MINUTE = 60;

    private record Subject(ChainId owner, Actor.Kind kind, String id, LeakResponseCall call) {}

    private final CallsPerMinute<Subject> counts;

    LeakResponseAllowance(LongSupplier nanoTime) {
        this.counts = new CallsPerMinute<>(CALLS_PER_MINUTE, nanoTime);
    }

    /** Counts a call, and gives the refusal if it is one too many. */
    Optional<Refusal> take(ChainId owner, Actor actor, LeakResponseCall call) {
        return counts.take(
                new Subject(owner, actor.kind(), actor.id(), call),
                "The rate limit is used up, and so are the " + CALLS_PER_MINUTE + " calls a minute for " + call.doing()
                        + " keys that go beyond it. Retry within a minute.");
    }
}
