package dev.keyward.kafka.follow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.kafka.testing.TransactionalWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** On a cluster that grants no compaction lag, a reader that has reached a watermark still lacks nothing below it. */
class EarlyCompactionTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final byte[] KEY = "key".getBytes(UTF_8);

    private final AtomicInteger fillers = new AtomicInteger();

    @ParameterizedTest
    @EnumSource(names = {"STATE", "FLEET"})
    void aRecordThatWasDroppedForOnePastTheWatermarkIsNotMissed(Topic topic) throws Exception {
        KafkaSettings fresh = TestBroker.newInstallation();
        Map<String, String> config = Map.of(
                "topic.min.compaction.lag.ms", "",
                "topic.segment.ms", "1",
                "topic.min.cleanable.dirty.ratio", "0",
                // One batch a fetch, as a reader far behind has many fetches to make.
                "max.partition.fetch.bytes", "1");
        KafkaSettings settings = new KafkaSettings(fresh.bootstrapServers(), config, fresh.topicPrefix(), 1, null);
        try (Cluster cluster = Cluster.connect(settings, Set.of(topic));
                TransactionalWriter writer = new TransactionalWriter(cluster, topic)) {
            writer.write(0, KEY, "revoked".getBytes(UTF_8)).commit();
            fill(writer);
            Offsets watermark = cluster.await(cluster.highWatermarks(topic));
            fill(writer);
            writer.write(0, KEY, "revoked and renamed".getBytes(UTF_8)).commit();
            await().atMost(PATIENCE).until(() -> {
                fill(writer);
                return firstOffset(cluster, topic) > 0;
            });

            Map<String, String> replica = new HashMap<>();
            CompletableFuture<Map<String, String>> atWatermark = new CompletableFuture<>();
            TopicTail.Reader reader = (records, reached) -> {
                records.forEach(
                        record -> replica.put(new String(record.key(), UTF_8), new String(record.value(), UTF_8)));
                if (reached.reaches(watermark)) {
                    atWatermark.complete(Map.copyOf(replica));
                }
            };
            try (TopicTail tail =
                    new TopicTail(cluster, topic, Offsets.zero(1), reader, atWatermark::completeExceptionally)) {
                tail.start();

                assertThat(atWatermark.get(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                        .containsEntry("key", "revoked and renamed");
                fill(writer);
                assertThat(tail.awaitPosition(cluster.await(cluster.highWatermarks(topic)), PATIENCE))
                        .isTrue();
            }
        }
    }

    private void fill(TransactionalWriter writer) {
        writer.write(0, ("filler" + fillers.incrementAndGet()).getBytes(UTF_8), new byte[1])
                .commit();
    }

    private static long firstOffset(Cluster cluster, Topic topic) {
        try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer("test")) {
            consumer.assign(cluster.partitionsOf(topic));
            consumer.seekToBeginning(List.of());
            return await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .atMost(PATIENCE)
                    .until(() -> consumer.poll(Duration.ofMillis(100)).iterator(), Iterator::hasNext)
                    .next()
                    .offset();
        }
    }
}
