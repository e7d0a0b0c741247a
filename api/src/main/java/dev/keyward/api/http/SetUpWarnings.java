package dev.keyward.api.http;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs what is wrong with the set-up of a space's gateway. Every request meets the fault, so it is said once a minute. */
public final class SetUpWarnings {
    private static final Logger LOG = LoggerFactory.getLogger(SetUpWarnings.class);
    private static final long PAUSE_NANOS = Duration.ofMinutes(1).toNanos();

    private record Warning(String space, String problem) {}

    private final Map<Warning, Long> saidAtNanos = new ConcurrentHashMap<>();

    /** The space must exist and the problem be one of a few fixed texts: that is what bounds the memory. */
    public void warn(String space, String problem) {
        Warning warning = new Warning(space, problem);
        long nowNanos = System.nanoTime();
        Long last = saidAtNanos.get(warning);
        boolean due = last == null
                ? saidAtNanos.putIfAbsent(warning, nowNanos) == null
                : nowNanos - last >= PAUSE_NANOS && saidAtNanos.replace(warning, last, nowNanos);
        if (due) {
            LOG.warn("In the space {}, {}", space, problem);
        }
    }
}
