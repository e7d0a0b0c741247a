package dev.keyward.kafka.embedded;

import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.StoreDamage;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.internals.Exit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the embedded broker running, and its failures from ending the process. Kafka halts the JVM when it cannot
 * write, and would take the checks with it. Here the broker alone is stopped, and started again once its disk has room;
 * it then recovers its logs as after a crash. For the other roles that is an outage of Kafka.
 */
public final class BrokerSupervisor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerSupervisor.class);
    private static final Duration WATCH_EVERY = Duration.ofMillis(100);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(5);

    /** Kafka has one way out for the process, and does not say which broker takes it. */
    private static final Set<BrokerSupervisor> KEEPERS = ConcurrentHashMap.newKeySet();

    private final DiskReserve disk;
    private final Supplier<EmbeddedBroker> starting;
    private final ResourceStack resources = new ResourceStack();
    private volatile @Nullable EmbeddedBroker broker;
    private volatile boolean gaveUp;
    private volatile boolean failedToStart;
    private long nextStartNanos = System.nanoTime();

    private BrokerSupervisor(DiskReserve disk, Supplier<EmbeddedBroker> starting) {
        this.disk = disk;
        this.starting = starting;
        this.broker = starting.get();
        KEEPERS.add(this);
        Exit.setHaltProcedure(BrokerSupervisor::inPlaceOfHalting);
        resources.onClose(() -> KEEPERS.remove(this));
        resources.onClose(this::stop);
        resources.repeat("keyward-disk", WATCH_EVERY, disk::measure);
        resources.repeat("keyward-disk-reserve", Duration.ofSeconds(10), disk::replenish);
        resources.repeat("keyward-broker", WATCH_EVERY, this::keep);
    }

    /** Starts the broker, or throws what its first start does. */
    public static BrokerSupervisor start(DiskReserve disk, Supplier<EmbeddedBroker> starting) {
        return new BrokerSupervisor(disk, starting);
    }

    public boolean isRunning() {
        return broker != null && !gaveUp;
    }

    /** Why it does not run although its disk has room. */
    public Optional<String> failure() {
        return failedToStart
                ? Optional.of("The embedded broker has failed, and does not start again; the log says why.")
                : Optional.empty();
    }

    @Override
    public void close() {
        resources.close();
    }

    private static void inPlaceOfHalting(int status, @Nullable String message) {
        if (KEEPERS.isEmpty()) {
            Runtime.getRuntime().halt(status);
        }
        KEEPERS.forEach(keeper -> keeper.gaveUp = true);
    }

    private void keep() {
        if (broker != null && cannotWrite()) {
            LOG.error("The embedded broker cannot write to its disk, and is stopped until it can. Checks go on, up to"
                    + " --max-staleness.");
            stop();
            disk.measure();
        }
        boolean hasRoom = disk.room().compareTo(DiskReserve.Room.LOW) <= 0;
        if (broker == null && hasRoom && System.nanoTime() - nextStartNanos >= 0) {
            nextStartNanos = System.nanoTime() + RETRY_AFTER.toNanos();
            startAgain();
        }
    }

    private boolean cannotWrite() {
        return gaveUp || disk.room() == DiskReserve.Room.NONE;
    }

    private void startAgain() {
        gaveUp = false;
        try {
            broker = starting.get();
            failedToStart = false;
            LOG.info("The embedded broker runs again.");
        } catch (Exception e) { // Scala throws checked exceptions undeclared.
            if (!failedToStart) {
                LOG.error("The embedded broker does not start, and will be tried again: {}", StoreDamage.describe(e));
            }
            failedToStart = true;
        }
    }

    private void stop() {
        EmbeddedBroker running = broker;
        broker = null;
        if (running == null) {
            return;
        }
        if (cannotWrite()) {
            running.abandon();
        } else {
            running.close();
        }
    }
}
