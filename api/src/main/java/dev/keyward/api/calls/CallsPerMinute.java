package dev.keyward.api.calls;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;

/** Counts each caller's calls on this node, in the minute from its first. Beyond 50,000 callers, some start afresh. */
public final class CallsPerMinute<C> {
    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int MAX_COUNTS = 50_000;

    private record Count(long sinceNanos, AtomicInteger calls) {}

    private final int limit;
    private final LongSupplier nanoTime;
    private final Cache<C, Count> counts;

    public CallsPerMinute(int limit, LongSupplier nanoTime) {
        this.limit = limit;
        this.nanoTime = nanoTime;
        this.counts = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(nanoTime::getAsLong)
                .expireAfterWrite(WINDOW)
                .maximumSize(MAX_COUNTS)
                .build();
    }

    /** Counts a call, and gives a refusal with this message if it is one too many. */
    public Optional<Refusal> take(C caller, String message) {
        Count count = counts.get(caller, absent -> new Count(nanoTime.getAsLong(), new AtomicInteger()));
        if (count.calls().incrementAndGet() <= limit) {
            return Optional.empty();
        }
        long secondsGone =
                Duration.ofNanos(nanoTime.getAsLong() - count.sinceNanos()).toSeconds();
        return Optional.of(
                Refusal.of(ErrorCode.RATE_LIMITED, message).retryAfter(Math.max(1, WINDOW.toSeconds() - secondsGone)));
    }
}
