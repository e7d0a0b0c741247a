package dev.keyward.registry.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.commands.Receipt;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Watches {@code state} for the {@link Receipt}s of this node's commands. A record that was read is in the true log. */
final class ReceiptReader {
    private final Offsets nowhere;
    private final Map<String, CompletableFuture<Offsets>> expected = new ConcurrentHashMap<>();

    ReceiptReader(Cluster cluster, Consumer<Throwable> onFailure, ResourceStack resources) {
        this.nowhere = Offsets.zero(cluster.partitions(Topic.STATE));
        Offsets end = cluster.await(cluster.highWatermarks(Topic.STATE));
        resources
                .add(new TopicTail(cluster, Topic.STATE, end, (records, reached) -> read(records), onFailure))
                .start();
    }

    /** The position just past the receipt of a command that is yet to be sent. The caller ends the wait, if none comes. */
    CompletableFuture<Offsets> expect(String commandId) {
        CompletableFuture<Offsets> position = new CompletableFuture<>();
        expected.put(commandId, position);
        var unused = position.whenComplete((found, failure) -> expected.remove(commandId));
        return position;
    }

    private void read(Iterable<ConsumerRecord<byte[], byte[]>> records) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Header receipt = record.headers().lastHeader(Receipt.HEADER);
            CompletableFuture<Offsets> position = receipt == null || receipt.value() == null
                    ? null
                    : expected.get(new String(receipt.value(), UTF_8));
            if (position != null) {
                position.complete(nowhere.with(record.partition(), record.offset() + 1));
            }
        }
    }
}
