package dev.keyward.schemas.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.RateLimit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code counters} topic: all that one run of a verifier has admitted for one subject in one window.
 * It is absolute, so reading it twice does no harm. From the second format level, keys and owners go in a {@link CountBatch}.
 *
 * @param subject {@code key/space/id}, {@code owner/space/name} or {@code address/space/hash}, which at the first format level has the network in place of its hash; empty in a
 *     heartbeat, by which verifiers count each other
 * @param windowStart in epoch seconds
 * @param window set if the two before it cannot say which it is. They then span the time in which it may count
 */
public record SharedCount(
        String run,
        String subject,
        int windowSeconds,
        long windowStart,
        long count,
        @Since(2) @Nullable WindowId window) {

    public static final JsonCodec<SharedCount> CODEC = new JsonCodec<>(SharedCount.class);

    /** What the subject of an anonymous caller starts with. */
    public static final String ADDRESS = "address/";

    /** The longest window of each partition, so that a starting verifier reads no further back than it needs. */
    public static final List<Integer> LONGEST_WINDOW_SECONDS = List.of(60, 3600, 86_400, RateLimit.MAX_WINDOW_SECONDS);

    public SharedCount(String run, String subject, int windowSeconds, long windowStart, long count) {
        this(run, subject, windowSeconds, windowStart, count, null);
    }

    public static SharedCount of(String run, String subject, WindowId window, long count) {
        long start = window.earliestStart();
        return new SharedCount(
                run, subject, (int) (window.countsUntil() - start), start, count, window.isPlain() ? null : window);
    }

    /** Null for a heartbeat, and for a window that no limit has. */
    public @Nullable WindowId windowId() {
        if (window != null || windowSeconds <= 0 || windowSeconds > RateLimit.MAX_WINDOW_SECONDS) {
            return window;
        }
        try {
            return new WindowId(windowSeconds, 0, windowStart / windowSeconds, false);
        } catch (IllegalArgumentException outOfRange) {
            return null;
        }
    }

    public static SharedCount heartbeat(String run) {
        return new SharedCount(run, "", 0, 0, 0);
    }

    /** {@code run/windowSeconds/subject}, so that compaction keeps the newest window only. An address also has {@code /windowStart}, so that erasing one window cannot take the next. */
    public byte[] recordKey() {
        String length =
                window == null ? "" + windowSeconds : window.length() + "." + window.scopeTag() + "." + window.number();
        return (run + "/" + length + "/" + subject + (isOfAddress() ? "/" + windowStart : "")).getBytes(UTF_8);
    }

    public boolean isOfAddress() {
        return subject.startsWith(ADDRESS);
    }

    public int partition() {
        return (int) LONGEST_WINDOW_SECONDS.stream()
                .limit(WindowId.LASTING_PARTITION)
                .filter(longest -> longest < windowSeconds)
                .count();
    }
}
