package dev.keyward.kafka.cluster;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** A connection to a cluster whose topics have been checked. It makes every client, with the settings that they must have. */
public final class Cluster implements AutoCloseable {
    private static final Duration SETUP_TIMEOUT = Duration.ofSeconds(10);
    private static final int QUERY_TIMEOUT_MILLIS = 5_000;
    private static final int LONGEST_FETCH_WAIT_MILLIS = 2_000;

    private final KafkaSettings settings;
    private final Admin admin;
    private final Map<Topic, TopicDescription> topics;
    private final Map<Topic, TopicInspection> topicSettings;
    private final Map<Topic, Watermarks> watermarks = new ConcurrentHashMap<>();

    private Cluster(KafkaSettings settings, Admin admin, TopicSetup.Topics topics) {
        this.settings = settings;
        this.admin = admin;
        this.topics = topics.descriptions();
        this.topicSettings = topics.settings();
    }

    /** Connects, and creates or checks the given topics. Throws {@link ClusterException}. */
    public static Cluster connect(KafkaSettings settings, Set<Topic> topics) {
        return connect(settings, topics, Set.of());
    }

    /** As {@link #connect(KafkaSettings, Set)}, for the few who may see unfinished work, such as the one doing it. */
    public static Cluster connect(KafkaSettings settings, Set<Topic> topics, Set<UnfinishedWorkMarker> tolerated) {
        Admin admin = openAdmin(settings);
        try {
            UnfinishedWorkMarker.refuse(admin, settings, tolerated);
            TopicSetup setup = new TopicSetup(admin, settings);
            TopicSetup.Topics found = setup.ensure(topics);
            found.logWarnings();
            if (topics.contains(Topic.LEDGER_CHANGELOG)) {
                setup.warnOfTornTransactions();
            }
            return new Cluster(settings, admin, found);
        } catch (ExecutionException | InterruptedException | RuntimeException e) {
            admin.close(Duration.ZERO);
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw e instanceof ClusterException refused ? refused : ClusterException.from(settings, e);
        }
    }

    /** An admin client that has touched no topic. */
    public static Admin openAdmin(KafkaSettings settings) {
        Map<String, Object> config = settings.commonConfig();
        config.put("client.id", "keyward-admin");
        config.put("default.api.timeout.ms", (int) Math.max(SETUP_TIMEOUT.toMillis(), requestTimeoutMillis(config)));
        try {
            return Admin.create(config);
        } catch (KafkaException e) {
            throw ClusterException.from(settings, e);
        }
    }

    public KafkaSettings settings() {
        return settings;
    }

    public String name(Topic topic) {
        return description(topic).name();
    }

    /** The id that the topic had on connecting. One that is deleted and made again has another. */
    public String id(Topic topic) {
        return description(topic).topicId().toString();
    }

    public int partitions(Topic topic) {
        return description(topic).partitions().size();
    }

    public List<TopicPartition> partitionsOf(Topic topic) {
        return IntStream.range(0, partitions(topic))
                .mapToObj(partition -> new TopicPartition(name(topic), partition))
                .toList();
    }

    /** Whether the cluster compacts the topic sooner than a reader that stops at a watermark can bear. */
    public boolean isCompactedEarly(Topic topic) {
        return requireNonNull(topicSettings.get(topic)).isCompactedEarly();
    }

    /** Throws {@link ClusterException} if writers could forget a silent verifier with this bound; null is for ever. */
    public void requireFleetToOutlast(@Nullable Duration maxStaleness) {
        requireNonNull(topicSettings.get(Topic.FLEET))
                .requireToOutlast(requireNonNullElse(maxStaleness, Duration.ofDays(365)));
    }

    /**
     * Asks how far a topic reaches. These are the high watermarks, not the last stable offsets: behind an open
     * transaction those stand still, and a reader that had reached them would look caught up.
     */
    public CompletableFuture<Offsets> highWatermarks(Topic topic) {
        return watermarks
                .computeIfAbsent(topic, unused -> new Watermarks(admin, description(topic), QUERY_TIMEOUT_MILLIS))
                .ask();
    }

    /** Asks for one offset in each partition; -1 stands for "no record at or after that time". */
    public CompletableFuture<Offsets> offsets(Topic topic, Function<Integer, OffsetSpec> spec) {
        List<TopicPartition> partitions = partitionsOf(topic);
        return admin.listOffsets(
                        partitions.stream().collect(Collectors.toMap(p -> p, p -> spec.apply(p.partition()))),
                        new ListOffsetsOptions(IsolationLevel.READ_UNCOMMITTED).timeoutMs(QUERY_TIMEOUT_MILLIS))
                .all()
                .toCompletionStage()
                .thenApply(found -> new Offsets(partitions.stream()
                        .map(p -> requireNonNull(found.get(p)).offset())
                        .toList()))
                .toCompletableFuture();
    }

    /** Asks whether the topic is still the one that it was on connecting, with as many partitions. */
    public CompletableFuture<Boolean> isUnchanged(Topic topic) {
        return admin.describeTopics(List.of(name(topic)), new DescribeTopicsOptions().timeoutMs(QUERY_TIMEOUT_MILLIS))
                .allTopicNames()
                .toCompletionStage()
                .thenApply(found -> requireNonNull(found.get(name(topic))))
                .thenApply(now -> now.topicId().toString().equals(id(topic))
                        && now.partitions().size() == partitions(topic))
                .toCompletableFuture();
    }

    /** Asks who is in a consumer group. */
    public CompletableFuture<Collection<MemberDescription>> members(String group, Duration timeout) {
        return admin.describeConsumerGroups(
                        List.of(group), new DescribeConsumerGroupsOptions().timeoutMs((int) timeout.toMillis()))
                .all()
                .toCompletionStage()
                .thenApply(found -> requireNonNull(found.get(group)).members())
                .toCompletableFuture();
    }

    /** Waits for the answer to a question, or throws {@link ClusterException}. */
    public <T> T await(CompletableFuture<T> answer) {
        try {
            return answer.join();
        } catch (CompletionException e) {
            throw ClusterException.from(settings, e);
        }
    }

    /**
     * An idempotent producer that waits for all replicas.
     *
     * @param maxBlock how long {@code send} may hold its caller before it fails with nothing sent
     * @param deliveryTimeout how long a record is retried
     */
    public Producer<byte[], byte[]> producer(String purpose, Duration maxBlock, Duration deliveryTimeout) {
        Map<String, Object> config = settings.commonConfig();
        config.put(ProducerConfig.CLIENT_ID_CONFIG, "keyward-" + purpose);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.LINGER_MS_CONFIG, 0);
        config.put(ProducerConfig.BATCH_SIZE_CONFIG, 64 * 1024);
        config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topic.MAX_RECORD_BYTES);
        config.put(ProducerConfig.METADATA_MAX_IDLE_CONFIG, Duration.ofDays(365).toMillis());
        config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, maxBlock.toMillis());
        config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, (int)
                Math.max(deliveryTimeout.toMillis(), requestTimeoutMillis(config)));
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** A consumer of committed records, in no group, that fails rather than skip when its position is lost. */
    public KafkaConsumer<byte[], byte[]> consumer(String purpose) {
        Map<String, Object> config = settings.commonConfig();
        config.remove(ConsumerConfig.GROUP_ID_CONFIG);
        config.put(ConsumerConfig.CLIENT_ID_CONFIG, "keyward-" + purpose);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 * 1024 * 1024);
        // Larger batches go into RocksDB faster, but outlive the young generation, and copying them costs more.
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5_000);
        // A fetch returns as soon as there is a record, so a long wait only spares an idle node its round trips.
        config.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int)
                Math.min(LONGEST_FETCH_WAIT_MILLIS, requestTimeoutMillis(config) / 2));
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** For questions about this installation that have no method here. It is closed with the cluster. */
    public Admin admin() {
        return admin;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private static long requestTimeoutMillis(Map<String, Object> config) {
        return Long.parseLong(String.valueOf(config.get("request.timeout.ms")).strip());
    }

    private TopicDescription description(Topic topic) {
        return requireNonNull(topics.get(topic), () -> "This node did not connect to " + topic);
    }
}
