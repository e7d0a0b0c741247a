package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.Resources;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a {@link Plan} exactly once, and starts it again whenever it fails, as it does in a long outage. */
final class StreamsApplication {
    private static final Logger LOG = LoggerFactory.getLogger(StreamsApplication.class);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final Plan plan;
    private final StreamsConfig config;
    private volatile KafkaStreams streams;

    StreamsApplication(Cluster cluster, Path directory, Plan plan, Resources resources) {
        this.cluster = cluster;
        this.plan = plan;
        this.config = config(
                cluster, plan, StateDirectory.open(directory.resolve(plan.name()), cluster.id(plan.changelog())));
        this.streams = start(cluster, plan, config);
        // A static member stays in its group unless it says so, and its partitions would wait for it.
        resources.onClose(() -> streams.close(CloseOptions.timeout(CLOSE_TIMEOUT)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)));
        resources.repeat("keyward-" + plan.name() + "-watch", Duration.ofSeconds(1), this::restartIfFailed);
    }

    boolean isRunning() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    private void restartIfFailed() {
        if (streams.state().hasCompletedShutdown()) {
            streams = start(cluster, plan, config);
        }
    }

    private static KafkaStreams start(Cluster cluster, Plan plan, StreamsConfig config) {
        KafkaStreams streams = new KafkaStreams(plan.topology(cluster), config);
        streams.setUncaughtExceptionHandler(failure -> {
            LOG.warn("The {} application failed, and starts again.", plan.name(), failure);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        streams.start();
        return streams;
    }

    private static StreamsConfig config(Cluster cluster, Plan plan, StateDirectory state) {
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
