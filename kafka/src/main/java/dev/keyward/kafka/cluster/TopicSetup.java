package dev.keyward.kafka.cluster;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing, and refuses one whose settings would break a guarantee. */
final class TopicSetup {
    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
    private static final int ATTEMPTS = 100;

    private final Admin admin;
    private final KafkaSettings settings;
    private final AllowedValueSearch nearest = new AllowedValueSearch();

    /** The topics, all of which exist and are fit. */
    record Topics(Map<Topic, TopicDescription> descriptions, Map<Topic, TopicInspection> settings) {
        void logWarnings() {
            settings.values().forEach(topic -> topic.warnings().forEach(LOG::warn));
        }
    }

    TopicSetup(Admin admin, KafkaSettings settings) {
        this.admin = admin;
        this.settings = settings;
    }

    Topics ensure(Set<Topic> topics) throws ExecutionException, InterruptedException {
        // A broker learns of a new topic a moment after the controller has made it.
        for (int attempt = 1; ; attempt++) {
            Map<Topic, TopicDescription> found = describe(topics);
            int partitions = partitions(found);
            found.forEach((topic, description) -> checkPartitions(topic, description, partitions));
            try {
                if (found.size() == topics.size()) {
                    return new Topics(found, checkConfigs(found));
                }
                create(
                        topics.stream()
                                .filter(topic -> !found.containsKey(topic))
                                .sorted()
                                .toList(),
                        partitions);
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof TopicExistsException
                        || e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
            }
            if (attempt == ATTEMPTS) {
                throw new ClusterException(
                        "Kafka does not show the topics that it created. Check the health of its controller.");
            }
            Thread.sleep(100);
        }
    }

    /** Makes an empty topic that holds no records, and so is content with any settings that replies are. */
    void createMark(String name) throws ExecutionException, InterruptedException {
        NewTopic mark = new TopicCreation(admin, settings, Topic.REPLIES, name, 1, nearest).negotiate(replicas());
        admin.createTopics(List.of(mark)).all().get();
    }

    void warnOfTornTransactions() throws InterruptedException {
        String risk = " a delayed write can tear a transaction (KIP-890).";
        try {
            FinalizedVersionRange version = admin.describeFeatures()
                    .featureMetadata()
                    .get()
                    .finalizedFeatures()
                    .get("transaction.version");
            if (version == null || version.maxVersionLevel() < 2) {
                LOG.warn(
                        "Kafka's transaction.version is below 2, so{} Use Kafka 4.0 or later, and upgrade that feature.",
                        risk);
            }
        } catch (ExecutionException | KafkaException e) {
            LOG.warn("Kafka does not tell its transaction.version ({}). If that is below 2,{}", e.getMessage(), risk);
        }
    }

    private Map<Topic, TopicDescription> describe(Set<Topic> topics) throws ExecutionException, InterruptedException {
        Map<String, KafkaFuture<TopicDescription>> answers = admin.describeTopics(
                        topics.stream().map(settings::nameOf).toList())
                .topicNameValues();
        Map<Topic, TopicDescription> found = new EnumMap<>(Topic.class);
        for (Topic topic : topics) {
            try {
                found.put(
                        topic,
                        requireNonNull(answers.get(settings.nameOf(topic))).get());
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
            }
        }
        return found;
    }

    private int partitions(Map<Topic, TopicDescription> found) {
        return Optional.ofNullable(settings.partitions())
                .or(() -> found.entrySet().stream()
                        .filter(entry -> entry.getKey().isCoPartitioned())
                        .map(entry -> entry.getValue().partitions().size())
                        .findFirst())
                .orElse(KafkaSettings.DEFAULT_PARTITIONS);
    }

    /** Creates none unless all can be had. */
    private void create(List<Topic> missing, int partitions) throws ExecutionException, InterruptedException {
        int replicas = replicas();
        List<NewTopic> topics = new ArrayList<>();
        for (Topic topic : missing) {
            topics.add(new TopicCreation(
                            admin, settings, topic, settings.nameOf(topic), topic.partitions(partitions), nearest)
                    .negotiate(replicas));
        }
        admin.createTopics(topics).all().get();
        topics.stream()
                .filter(topic -> topic.replicationFactor() != replicas)
                .findFirst()
                .ifPresent(topic -> LOG.warn(
                        "Kafka refuses a replication factor of {}, so new topics have {}.",
                        replicas,
                        topic.replicationFactor() < 0 ? "the cluster's default" : topic.replicationFactor()));
    }

    private int replicas() throws ExecutionException, InterruptedException {
        return settings.replicationFactor() != null
                ? settings.replicationFactor()
                : Math.min(3, admin.describeCluster().nodes().get().size());
    }

    private static void checkPartitions(Topic topic, TopicDescription description, int partitions) {
        int actual = description.partitions().size();
        if (actual != topic.partitions(partitions)) {
            throw new ClusterException("Topic " + description.name() + " has " + actual + " partitions, and needs "
                    + topic.partitions(partitions) + ". The count is fixed when the topics are created: to change"
                    + " it, restore a backup into new topics.");
        }
    }

    private Map<Topic, TopicInspection> checkConfigs(Map<Topic, TopicDescription> topics)
            throws ExecutionException, InterruptedException {
        Map<ConfigResource, Config> configs = admin.describeConfigs(
                        topics.values().stream().map(TopicSetup::resource).toList())
                .all()
                .get();
        Map<Topic, TopicInspection> checked = new EnumMap<>(Topic.class);
        topics.forEach((topic, description) -> {
            TopicInspection found =
                    new TopicInspection(topic, description, requireNonNull(configs.get(resource(description))));
            found.requireFit();
            checked.put(topic, found);
        });
        return checked;
    }

    private static ConfigResource resource(TopicDescription topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
    }
}
