package dev.keyward.kafka.cluster;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Work that leaves the topics half filled while it runs. Each is marked by an empty topic, made before its first
 * write and deleted after its last. A half-filled {@code state} may lack a revocation, so no role starts beside a mark.
 */
public enum UnfinishedWorkMarker {
    RESTORE,
    REBUILD;

    /** The name of the topic that marks it. */
    public String mark(KafkaSettings settings) {
        return settings.topicPrefix() + "unfinished-" + command();
    }

    /** Makes the mark, with settings that the cluster allows. Throws {@link ClusterException}. */
    public void createMark(Admin admin, KafkaSettings settings) throws InterruptedException {
        try {
            new TopicSetup(admin, settings).createMark(mark(settings));
        } catch (ExecutionException e) {
            throw ClusterException.from(settings, e);
        }
    }

    /** An installation beside the real one, in which this work can try out what the cluster lets it do. */
    public KafkaSettings trial(KafkaSettings settings) {
        return new KafkaSettings(
                settings.bootstrapServers(),
                settings.clientConfig(),
                mark(settings) + ".",
                settings.partitions(),
                settings.replicationFactor());
    }

    /** Makes these topics of the {@link #trial} as the real ones would be made. Throws {@link ClusterException}. */
    public void createTrial(Admin admin, KafkaSettings settings, Set<Topic> topics) throws InterruptedException {
        try {
            var unused = new TopicSetup(admin, trial(settings)).ensure(topics);
        } catch (ExecutionException e) {
            throw ClusterException.from(settings, e);
        }
    }

    static void refuse(Admin admin, KafkaSettings settings, Set<UnfinishedWorkMarker> tolerated)
            throws ExecutionException, InterruptedException {
        for (UnfinishedWorkMarker work : values()) {
            if (!tolerated.contains(work) && exists(admin, work.mark(settings))) {
                throw new ClusterException(
                        "A " + work.command() + " of these topics has not finished (topic " + work.mark(settings)
                                + " marks it). Wait for it, or run 'keyward " + work.command() + "' again.");
            }
        }
    }

    private String command() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static boolean exists(Admin admin, String topic) throws ExecutionException, InterruptedException {
        try {
            return !admin.describeTopics(List.of(topic)).allTopicNames().get().isEmpty();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return false;
            }
            throw e;
        }
    }
}
