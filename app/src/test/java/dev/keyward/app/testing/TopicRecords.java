package dev.keyward.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.events.EventType;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads what a topic really holds. */
public final class TopicRecords {
    /** The types of release 0.1. Each later one is held to the schema in a test of its own format. */
    public static final List<EventType> FIRST_EVENT_TYPES = List.of(
            EventType.KEY_CREATED,
            EventType.KEY_IMPORTED,
            EventType.KEY_UPDATED,
            EventType.KEY_ROTATED,
            EventType.KEY_REVOKED,
            EventType.OWNER_UPDATED,
            EventType.OWNER_KEYS_REVOKED,
            EventType.SPACE_CONFIGURED);

    private TopicRecords() {}

    /** Every committed record. */
    public static List<ConsumerRecord<byte[], byte[]>> all(Cluster cluster, Topic topic) {
        List<ConsumerRecord<byte[], byte[]>> all = new CopyOnWriteArrayList<>();
        try (TopicTail tail = new TopicTail(
                cluster,
                topic,
                Offsets.zero(cluster.partitions(topic)),
                (records, reached) -> records.forEach(all::add),
                failure -> {})) {
            tail.start();
            assertThat(tail.awaitPosition(cluster.highWatermarks(topic).join(), TestNode.PATIENCE))
                    .isTrue();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return all;
    }
}
