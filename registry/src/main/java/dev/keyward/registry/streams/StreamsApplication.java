package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaRefusals;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.StoreDamage;
import dev.keyward.kafka.follow.StoreHealth;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a {@link TopologySpec} exactly once, and starts it again whenever it fails, as it does in a long outage. A failure aborts
 * the open transaction, so its records are read again, whether or not the store is then rebuilt.
 */
final class StreamsApplication {
    private static final Logger LOG = LoggerFactory.getLogger(StreamsApplication.class);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration WATCH_EVERY = Duration.ofMillis(500);
    private static final Duration VERIFY_EVERY = Duration.ofHours(1);

    private final Cluster cluster;
    private final TopologySpec plan;
    private final StreamsConfig config;
    private final StoreFiles files;
    private final StoreHealth health;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile @Nullable KafkaStreams streams;
    private long verifiedAtNanos = System.nanoTime();

    /** Set by a failure that only new files can mend, until it has them. */
    private @Nullable String damage;

    StreamsApplication(Cluster cluster, Path directory, TopologySpec plan, ResourceStack resources) {
        this.cluster = cluster;
        this.plan = plan;
        this.health = new StoreHealth(plan.store());
        StateDirectory state = StateDirectory.open(directory.resolve(plan.name()), cluster.id(plan.changelog()));
        this.config = config(cluster, plan, state);
        this.files = new StoreFiles(state.path().resolve(config.getString("application.id")), plan.store());
        // A static member stays in its group unless it says so, and its partitions would wait for it.
        resources.onClose(() -> close(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        discardDamagedPartitions();
        try {
            start();
        } catch (RuntimeException e) {
            if (StreamsFailure.of(e) != StreamsFailure.DAMAGE) {
                throw e;
            }
            failure.set(e);
        }
        resources.repeat("keyward-" + plan.name() + "-watch", WATCH_EVERY, this::watch);
        resources.repeat("keyward-" + plan.name() + "-quota", Duration.ofSeconds(5), this::noteThrottling);
    }

    boolean isRunning() {
        KafkaStreams current = streams;
        return current != null && current.state() == KafkaStreams.State.RUNNING;
    }

    StoreHealth health() {
        return health;
    }

    private void watch() {
        health.observe(isRunning());
        KafkaStreams current = streams;
        if (current != null && failure.get() == null && !current.state().hasCompletedShutdown()) {
            verifyIfDue();
            return;
        }
        // Its files must not be touched while one of its threads lives.
        boolean closed = close(CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP);
        Throwable cause = failure.get();
        if (!closed) {
            // Its clients may be waiting out an outage.
            health.interrupted(cause == null ? "Streams is slow to stop." : StoreDamage.describe(cause));
            return;
        }
        streams = null;
        failure.set(null);
        if (cause != null) {
            judge(cause);
        }
        if (health.isRetryDue()) {
            try {
                discardDamage();
                start();
            } catch (RuntimeException e) {
                failure.compareAndSet(null, e);
            }
        }
    }

    private void judge(Throwable cause) {
        String why = StoreDamage.describe(cause);
        LOG.debug("The {} application failed.", plan.name(), cause);
        switch (StreamsFailure.of(cause)) {
            case UNREADABLE ->
                health.halted("The registry has halted: its " + plan.store() + " store holds a record that this"
                        + " release cannot read. Run the release that wrote it, or a later one. "
                        + StoreDamage.causes(cause)
                                .filter(UnreadableRecordException.class::isInstance)
                                .findFirst()
                                .orElseThrow()
                                .getMessage());
            case DAMAGE -> {
                damage = why;
                health.failed(why);
            }
            case OUTAGE -> health.interrupted(why);
            case OTHER -> {
                if (KafkaRefusals.causeOf(cause).isPresent()) {
                    KafkaRefusals.note(config.getString("application.id"), cause);
                    health.failed("Kafka refuses it.");
                } else {
                    health.failed(why + " at " + place(cause));
                }
            }
        }
    }

    private static List<StackTraceElement> place(Throwable failure) {
        Throwable root =
                StoreDamage.causes(failure).reduce((outer, inner) -> inner).orElseThrow();
        return Stream.of(root.getStackTrace()).limit(8).toList();
    }

    private void verifyIfDue() {
        if (isRunning() && System.nanoTime() - verifiedAtNanos >= VERIFY_EVERY.toNanos()) {
            verifiedAtNanos = System.nanoTime();
            files.findDamage().values().stream()
                    .findFirst()
                    .ifPresent(found -> failure.compareAndSet(null, new ProcessorStateException(found)));
        }
    }

    /** Only the damaged partitions where they can be told, since nothing is decided until the rest is restored. */
    private void discardDamage() {
        if (damage != null && !discardDamagedPartitions()) {
            LocalStore.delete(files.directory());
            health.damaged(damage);
        }
        damage = null;
    }

    private boolean discardDamagedPartitions() {
        Map<Path, String> found = files.findDamage();
        found.forEach((partition, cause) -> {
            LocalStore.delete(partition);
            health.damaged(cause);
        });
        return !found.isEmpty();
    }

    private void start() {
        KafkaStreams next = new KafkaStreams(plan.topology(cluster), config);
        streams = next;
        next.setUncaughtExceptionHandler(cause -> {
            failure.compareAndSet(null, cause);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        next.start();
    }

    private boolean close(CloseOptions.GroupMembershipOperation membership) {
        KafkaStreams current = streams;
        return current == null
                || current.close(CloseOptions.timeout(CLOSE_TIMEOUT).withGroupMembershipOperation(membership))
                || current.state().hasCompletedShutdown();
    }

    private void noteThrottling() {
        KafkaStreams current = streams;
        if (current != null && isRunning()) {
            KafkaRefusals.noteThrottling(config.getString("application.id"), current.metrics());
        }
    }

    private static StreamsConfig config(Cluster cluster, TopologySpec plan, StateDirectory state) {
        Map<String, Object> config = cluster.settings().commonConfig();
        config.put("application.id", cluster.settings().topicPrefix() + plan.name());
        config.put("state.dir", state.path().toString());
        config.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
        config.put("default.timestamp.extractor", WallclockTimestampExtractor.class);
        config.put("max.task.idle.ms", -1);
        config.put("rocksdb.config.setter", StoreMemory.class);
        config.put("producer.acks", "all");
        config.put("producer.max.request.size", Topic.MAX_RECORD_BYTES);
        config.put("producer.batch.size", 128 * 1024);
        // Each transaction must wait for the markers of the one before it.
        config.put("producer.retry.backoff.ms", 2);
        // A batch that overtakes one that is waiting so is refused, logged by the broker as an error, and sent again.
        config.put("producer.max.in.flight.requests.per.connection", 1);

        // Quick recovery. A restart takes its own place in the group and keeps its store; a standby takes over once
        // the session and the open transaction have timed out.
        config.put("group.protocol", "classic");
        config.put("main.consumer.group.instance.id", RegistryGroup.memberName(state.instanceId()));
        config.put("enable.transactional.statestores", true);
        config.put("num.standby.replicas", 1);
        config.put("main.consumer.session.timeout.ms", 6_000);
        config.put("main.consumer.heartbeat.interval.ms", 1_000);
        config.put("producer.transaction.timeout.ms", 7_000);
        config.put("producer.max.block.ms", 15_000);
        config.put("probing.rebalance.interval.ms", 60_000);
        config.putAll(plan.config());
        return new StreamsConfig(config);
    }
}
