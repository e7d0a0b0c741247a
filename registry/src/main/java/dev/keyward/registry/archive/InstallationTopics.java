package dev.keyward.registry.archive;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.cluster.UnfinishedWorkMarker;
import dev.keyward.registry.streams.Registry;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** The topics under one prefix, seen from outside: unlike {@link Cluster}, asking about them creates none. */
final class InstallationTopics implements AutoCloseable {
    private static final Duration METADATA_DELAY = Duration.ofSeconds(30);

    private final KafkaSettings settings;
    private final Admin admin;

    InstallationTopics(KafkaSettings settings) {
        this.settings = settings;
        this.admin = Cluster.openAdmin(settings);
    }

    /** Connects to a history that exists. A rebuild does not touch it, so an unfinished one is no obstacle. */
    static Cluster connectToHistory(KafkaSettings settings, Set<Topic> topics) {
        try (InstallationTopics installation = new InstallationTopics(settings)) {
            var unused = installation.likeEvents();
        }
        return Cluster.connect(settings, topics, Set.of(UnfinishedWorkMarker.REBUILD));
    }

    static ArchiveException noHistory(KafkaSettings settings) {
        return new ArchiveException("Kafka at " + settings.bootstrapServers() + " has no events in "
                + settings.nameOf(Topic.EVENTS) + ". Check --kafka and --topic-prefix.");
    }

    /** Settings that create topics with as many partitions and replicas as the events have. */
    KafkaSettings likeEvents() {
        TopicDescription events = describe(settings.nameOf(Topic.EVENTS)).orElseThrow(() -> noHistory(settings));
        return with(
                events.partitions().size(),
                events.partitions().get(0).replicas().size());
    }

    /** Settings with the partition count that was asked for, or else that of topics made beforehand, or else the default. */
    KafkaSettings withPartitionCount() {
        int partitions = Optional.ofNullable(settings.partitions())
                .or(() -> describe(settings.nameOf(Topic.EVENTS))
                        .map(events -> events.partitions().size()))
                .orElse(KafkaSettings.DEFAULT_PARTITIONS);
        return with(partitions, settings.replicationFactor());
    }

    /** The name of a topic that has ever had a record, if there is one. */
    Optional<String> topicWithData() {
        Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
        for (Topic topic : Topic.values()) {
            describe(settings.nameOf(topic))
                    .ifPresent(found -> found.partitions()
                            .forEach(partition -> ends.put(
                                    new TopicPartition(found.name(), partition.partition()), OffsetSpec.latest())));
        }
        return await(admin.listOffsets(ends).all()).orElseThrow().entrySet().stream()
                .filter(end -> end.getValue().offset() > 0)
                .map(end -> end.getKey().topic())
                .min(Comparator.naturalOrder());
    }

    /** A registry that crashed still counts, until its session has timed out. */
    boolean hasRunningRegistry() {
        return Registry.groups(settings).stream()
                .flatMap(group ->
                        await(admin.describeConsumerGroups(List.of(group)).all()).stream())
                .flatMap(groups -> groups.values().stream())
                .map(ConsumerGroupDescription::members)
                .anyMatch(members -> !members.isEmpty());
    }

    boolean exists(Topic topic) {
        return describe(settings.nameOf(topic)).isPresent();
    }

    boolean isMarked(UnfinishedWorkMarker work) {
        return describe(work.mark(settings)).isPresent();
    }

    /** Finds out first that the mark could be taken away again, since no role starts beside it. */
    void mark(UnfinishedWorkMarker work) throws InterruptedException {
        rehearse(work, Set.of(Topic.REPLIES), with(1, settings.replicationFactor()));
        work.createMark(admin, settings);
        awaitShown(work.mark(settings), true);
    }

    /** Throws, with nothing changed, unless the cluster would let this user delete these topics, make them again and fill them. */
    void requireReplaceable(UnfinishedWorkMarker work, Set<Topic> topics, KafkaSettings target)
            throws InterruptedException {
        for (Topic topic : topics) {
            requireRights(settings.nameOf(topic));
        }
        rehearse(work, topics, target);
    }

    void unmark(UnfinishedWorkMarker work) throws InterruptedException {
        deleteNamed(List.of(work.mark(settings)));
    }

    void delete(Set<Topic> topics) throws InterruptedException {
        deleteNamed(topics.stream().map(settings::nameOf).toList());
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    /** Makes and deletes the topics under other names: a cluster does not hold a name that exists against its policy. */
    private void rehearse(UnfinishedWorkMarker work, Set<Topic> topics, KafkaSettings target)
            throws InterruptedException {
        List<String> names = topics.stream().map(work.trial(settings)::nameOf).toList();
        try {
            deleteExisting(names);
            try {
                work.createTrial(admin, target, topics);
            } finally {
                deleteExisting(names);
            }
        } catch (ClusterException e) {
            throw new ArchiveException(
                    "Nothing was changed, since a trial of making and deleting topics failed. " + e.getMessage());
        }
    }

    private void requireRights(String topic) {
        Set<AclOperation> allowed = await(admin.describeTopics(
                                List.of(topic), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                        .allTopicNames())
                .map(found -> found.get(topic))
                .map(TopicDescription::authorizedOperations)
                .orElse(Set.of());
        // Whoever got an answer may describe the topic, so a list without that right tells nothing.
        if (!allowed.contains(AclOperation.DESCRIBE)) {
            return;
        }
        Stream.of(AclOperation.DELETE, AclOperation.WRITE, AclOperation.DESCRIBE_CONFIGS)
                .filter(needed -> !allowed.contains(needed))
                .findFirst()
                .or(() -> mayCreate(topic) ? Optional.empty() : Optional.of(AclOperation.CREATE))
                .ifPresent(lacking -> {
                    throw new ArchiveException("Nothing was changed, since this Kafka user lacks the right " + lacking
                            + " on topic " + topic + ". Give it the rights in docs/reference/kafka-acls.md.");
                });
    }

    /** The right may be one on the cluster, which the topic does not list. Kafka tests it before it looks for the name. */
    private boolean mayCreate(String topic) {
        return admin.createTopics(
                        List.of(new NewTopic(topic, Optional.empty(), Optional.empty())),
                        new CreateTopicsOptions().validateOnly(true))
                .all()
                .toCompletionStage()
                .handle((done, failure) -> !(failure instanceof AuthorizationException
                        || (failure != null && failure.getCause() instanceof AuthorizationException)))
                .toCompletableFuture()
                .join();
    }

    private void deleteExisting(List<String> names) throws InterruptedException {
        deleteNamed(names.stream().filter(name -> describe(name).isPresent()).toList());
    }

    private KafkaSettings with(int partitions, @Nullable Integer replicationFactor) {
        return new KafkaSettings(
                settings.bootstrapServers(),
                settings.clientConfig(),
                settings.topicPrefix(),
                partitions,
                replicationFactor);
    }

    private void deleteNamed(List<String> names) throws InterruptedException {
        admin.deleteTopics(names).topicNameValues().values().forEach(this::await);
        for (String name : names) {
            awaitShown(name, false);
        }
    }

    /** A broker learns of a change a moment after the controller has made it. */
    private void awaitShown(String topic, boolean existing) throws InterruptedException {
        long startNanos = System.nanoTime();
        while (describe(topic).isPresent() != existing) {
            if (System.nanoTime() - startNanos > METADATA_DELAY.toNanos()) {
                throw new ArchiveException(
                        "Kafka does not show that topic " + topic + " was " + (existing ? "created" : "deleted")
                                + ". Stop every Keyward node and other client of it, and run this command again.");
            }
            Thread.sleep(20);
        }
    }

    private Optional<TopicDescription> describe(String topic) {
        return await(admin.describeTopics(List.of(topic)).allTopicNames()).map(found -> found.get(topic));
    }

    /** Nothing, if what was asked about does not exist. */
    private <T> Optional<T> await(KafkaFuture<T> answer) {
        try {
            return Optional.ofNullable(
                    answer.toCompletionStage().toCompletableFuture().join());
        } catch (CompletionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException
                    || e.getCause() instanceof GroupIdNotFoundException) {
                return Optional.empty();
            }
            throw ClusterException.from(settings, e);
        }
    }
}
