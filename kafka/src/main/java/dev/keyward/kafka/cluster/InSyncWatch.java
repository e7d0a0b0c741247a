package dev.keyward.kafka.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/**
 * Finds partitions that take no write for want of replicas, and tells {@link KafkaRefusals}. A producer retries that
 * refusal in silence, and then reports a timeout, so only asking shows it.
 */
public final class InSyncWatch {
    /** How often {@link #look} should be called. */
    public static final Duration EVERY = Duration.ofSeconds(5);

    private static final long TIMEOUT_SECONDS = 2;

    private final Admin admin;
    private final List<String> names;

    public InSyncWatch(Cluster cluster, Set<Topic> topics) {
        this.admin = cluster.admin();
        this.names = topics.stream().map(cluster::name).toList();
    }

    public void look() {
        try {
            for (TopicDescription topic : admin.describeTopics(names)
                    .allTopicNames()
                    .get(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                    .values()) {
                lookAt(topic);
            }
        } catch (ExecutionException | TimeoutException outage) {
            // The producers report that themselves.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void lookAt(TopicDescription topic) throws ExecutionException, InterruptedException, TimeoutException {
        List<TopicPartitionInfo> weakened = topic.partitions().stream()
                .filter(each -> each.isr().size() < each.replicas().size())
                .toList();
        int needed = weakened.isEmpty() ? 0 : minInSync(topic.name());
        weakened.stream()
                .filter(each -> each.isr().size() < needed)
                .findFirst()
                .ifPresent(each -> KafkaRefusals.note(
                        KafkaRefusals.Cause.REPLICAS,
                        topic.name(),
                        "partition " + each.partition() + " has " + each.isr().size() + ", and min.insync.replicas is "
                                + needed));
    }

    private int minInSync(String topic) throws ExecutionException, InterruptedException, TimeoutException {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        ConfigEntry setting = requireNonNull(admin.describeConfigs(List.of(resource))
                        .all()
                        .get(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                        .get(resource))
                .get(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG);
        return setting == null || setting.value() == null ? 1 : Integer.parseInt(setting.value());
    }
}
