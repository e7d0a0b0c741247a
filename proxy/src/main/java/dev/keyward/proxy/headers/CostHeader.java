package dev.keyward.proxy.headers;

import dev.keyward.verifier.CheckRequest;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.HttpString;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code Keyward-Cost}, in which the API says what a request cost beyond its check. */
public final class CostHeader {
    private static final Logger LOG = LoggerFactory.getLogger(CostHeader.class);
    private static final HttpString NAME = new HttpString("Keyward-Cost");
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,10}");
    private static final long WARN_EVERY_NANOS = Duration.ofMinutes(1).toNanos();
    private static final AtomicLong WARNED_AT_NANOS = new AtomicLong(System.nanoTime() - WARN_EVERY_NANOS);

    private CostHeader() {}

    /** Removes it from the API's answer, and gives its value: 0 if there is none, or none that can be read. */
    public static long take(HeaderMap answer) {
        HeaderValues values = answer.get(NAME);
        if (values == null) {
            return 0;
        }
        String text = values.size() == 1 ? values.getFirst().strip() : "";
        answer.remove(NAME);
        if (NUMBER.matcher(text).matches() && Long.parseLong(text) <= CheckRequest.MAX_LATE_COST) {
            return Long.parseLong(text);
        }
        long warnedAt = WARNED_AT_NANOS.get();
        if (System.nanoTime() - warnedAt >= WARN_EVERY_NANOS
                && WARNED_AT_NANOS.compareAndSet(warnedAt, System.nanoTime())) {
            LOG.warn(
                    "The API sent a Keyward-Cost that is not one whole number from 0 to {}. It was not charged.",
                    CheckRequest.MAX_LATE_COST);
        }
        return 0;
    }
}
