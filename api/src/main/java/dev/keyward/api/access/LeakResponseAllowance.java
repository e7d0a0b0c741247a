package dev.keyward.api.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;

/**
 * Bounds the {@link LeakResponseCall}s that go beyond a caller's rate limits, on this node. Each credential has its own count
 * of each kind of call: with one for the owner, the thief of a managing key could use up the owner's way to revoke it.
 */
final class LeakResponseAllowance {
    static final int CALLS_PER_MINUTE = 60;

    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int MAX_COUNTS = 50_000;

    private record Subject(ChainId owner, Actor.Kind kind, String id, LeakResponseCall call) {}

    private record Count(long sinceNanos, AtomicInteger calls) {}

    private final LongSupplier nanoTime;
    private final Cache<Subject, Count> counts;

    LeakResponseAllowance(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        this.counts = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(nanoTime::getAsLong)
                .expireAfterWrite(WINDOW)
                .maximumSize(MAX_COUNTS)
                .build();
    }

    /** Counts a call, and gives the refusal if it is one too many. */
    Optional<Refusal> take(ChainId owner, Actor actor, LeakResponseCall call) {
        Count count = counts.get(
                new Subject(owner, actor.kind(), actor.id(), call),
                absent -> new Count(nanoTime.getAsLong(), new AtomicInteger()));
        if (count.calls().incrementAndGet() <= CALLS_PER_MINUTE) {
            return Optional.empty();
        }
        long secondsGone =
                Duration.ofNanos(nanoTime.getAsLong() - count.sinceNanos()).toSeconds();
        return Optional.of(Refusal.of(
                        ErrorCode.RATE_LIMITED,
                        "The rate limit is used up, and so are the " + CALLS_PER_MINUTE + " calls a minute for "
                                + call.doing() + " keys that go beyond it. Retry within a minute.")
                .retryAfter(Math.max(1, WINDOW.toSeconds() - secondsGone)));
    }
}
