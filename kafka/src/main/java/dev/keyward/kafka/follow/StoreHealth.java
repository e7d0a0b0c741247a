package dev.keyward.kafka.follow;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How one disposable store stands. Whoever heals the store reports here, and the probes and the metrics read it. */
public final class StoreHealth {
    private static final Logger LOG = LoggerFactory.getLogger(StoreHealth.class);
    private static final int FAILURES_TO_BE_STUCK = 4;

    /** A store that fails on its first read or record works for a moment each time. */
    private static final Duration HEALED_AFTER = Duration.ofSeconds(10);

    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration PAUSE_WHEN_STUCK = Duration.ofSeconds(5);

    private final String name;
    private final LongSupplier monotonicNanos;
    private boolean working;
    private long workingSinceNanos;
    private long failedAtNanos;
    private int failuresInARow;
    private long rebuilds;
    private @Nullable String lastCause;
    private @Nullable String halt;

    /** The name is the label of its metrics. */
    public StoreHealth(String name) {
        this(name, System::nanoTime);
    }

    StoreHealth(String name, LongSupplier monotonicNanos) {
        this.name = name;
        this.monotonicNanos = monotonicNanos;
    }

    public String name() {
        return name;
    }

    /** Whether it is complete, and takes new records. */
    public synchronized boolean isWorking() {
        return working && failure().isEmpty();
    }

    /** How often its files were found damaged, and thrown away. */
    public synchronized long rebuilds() {
        return rebuilds;
    }

    /** Why it does not heal, for a probe that needs no credential: the log has the details. */
    public synchronized Optional<String> failure() {
        return halt == null && isStuck()
                ? Optional.of("The " + name + " store fails again and again; the log says why.")
                : Optional.ofNullable(halt);
    }

    /** To be called often, since only that shows that it has healed. */
    public synchronized void observe(boolean worksNow) {
        long nowNanos = monotonicNanos.getAsLong();
        if (worksNow && !working) {
            workingSinceNanos = nowNanos;
        }
        working = worksNow;
        if (working && lastCause != null && nowNanos - workingSinceNanos >= HEALED_AFTER.toNanos()) {
            LOG.info("The {} store works again.", name);
            failuresInARow = 0;
            lastCause = null;
        }
    }

    public synchronized void damaged(String cause) {
        rebuilds++;
        LOG.warn("The {} store is damaged, and is rebuilt from Kafka: {}", name, cause);
    }

    /** Counts a failure that trying again may not mend. */
    public synchronized void failed(String cause) {
        interrupted(cause);
        if (++failuresInARow == FAILURES_TO_BE_STUCK) {
            LOG.error("The {} store does not heal, and fails /healthz until it does: {}", name, cause);
        }
    }

    /** Notes a stop that a restart would not mend, such as an outage of Kafka. Only the first of a series is logged. */
    public synchronized void interrupted(String cause) {
        working = false;
        failedAtNanos = monotonicNanos.getAsLong();
        if (lastCause == null) {
            LOG.warn("The {} store has stopped, and will start again: {}", name, cause);
        } else {
            LOG.debug("The {} store has stopped again: {}", name, cause);
        }
        lastCause = cause;
    }

    /** Ends it for good. */
    public synchronized void halted(String why) {
        halt = why;
        LOG.error("{}", why);
    }

    /** Whether it is time to try again. */
    public synchronized boolean isRetryDue() {
        Duration pause = isStuck() ? PAUSE_WHEN_STUCK : PAUSE;
        return halt == null && (lastCause == null || monotonicNanos.getAsLong() - failedAtNanos >= pause.toNanos());
    }

    private boolean isStuck() {
        return failuresInARow >= FAILURES_TO_BE_STUCK;
    }
}
