package dev.keyward.registry.client;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import java.util.Map;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** How far the registries have come in a topic, by their group's committed offsets. */
final class GroupProgress {
    private static final int TIMEOUT_MILLIS = 2_000;

    private GroupProgress() {}

    /** The next offset that the group will take. It throws a {@link ClusterException} if Kafka does not say. */
    static Offsets of(Cluster cluster, String group, Topic topic) {
        Offsets start = cluster.await(cluster.offsets(topic, partition -> OffsetSpec.earliest()));
        Map<TopicPartition, OffsetAndMetadata> committed = cluster.await(cluster.admin()
                .listConsumerGroupOffsets(group, new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
                .partitionsToOffsetAndMetadata()
                .toCompletionStage()
                .toCompletableFuture());
        return start.max(new Offsets(cluster.partitionsOf(topic).stream()
                .map(committed::get)
                .map(next -> next == null ? 0L : next.offset())
                .toList()));
    }

    static boolean isDenial(ClusterException failure) {
        return failure.getCause() != null && failure.getCause().getCause() instanceof AuthorizationException;
    }
}
