package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.StoreHealth;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;

/** The registry role. Any number may run at once: they share the partitions and stand by for each other. */
public final class Registry implements AutoCloseable {
    /** The topics that a registry uses. */
    public static final Set<Topic> TOPICS = Set.of(
            Topic.COMMANDS,
            Topic.EVENTS,
            Topic.STATE,
            Topic.REPLIES,
            Topic.USAGE,
            Topic.USAGE_TOTALS,
            Topic.LEDGER_CHANGELOG,
            Topic.TOTALS_CHANGELOG);

    private final ResourceStack resources;
    private final LongAdder unreadableCommands = new LongAdder();
    private final StreamsApplication commands;
    private final StreamsApplication usage;

    private Registry(Cluster cluster, Path directory, ResourceStack resources) {
        this.resources = resources;
        resources.add(DirectoryLock.acquire(directory));
        SpendingApplication spending = new SpendingApplication(cluster.settings(), directory, resources);
        this.commands = new StreamsApplication(
                cluster, directory, CommandProcessor.plan(cluster, unreadableCommands, spending::need), resources);
        this.usage = new StreamsApplication(cluster, directory, UsageProcessor.plan(cluster), resources);
    }

    /** Starts a registry. Its folder is disposable. The cluster must have been connected with {@link #TOPICS}. */
    public static Registry start(Cluster cluster, Path directory) {
        return ResourceStack.build(resources -> new Registry(cluster, directory, resources));
    }

    /** The consumer groups of which every running registry is a member. */
    public static List<String> groups(KafkaSettings settings) {
        return List.of(commandsGroup(settings), usageGroup(settings));
    }

    /** The group whose offsets say which commands have been decided. */
    public static String commandsGroup(KafkaSettings settings) {
        return settings.topicPrefix() + CommandProcessor.NAME;
    }

    /** The group whose offsets say which usage reports have been added up. */
    public static String usageGroup(KafkaSettings settings) {
        return settings.topicPrefix() + UsageProcessor.NAME;
    }

    /** Whether it has joined its group and restored its share of the ledger. */
    public boolean isReady() {
        return commands.isRunning();
    }

    /** How its two stores stand. One that has a failure decides nothing. */
    public List<StoreHealth> stores() {
        return List.of(commands.health(), usage.health());
    }

    /** How many records of the commands topic it has refused as unreadable. */
    public long unreadableCommands() {
        return unreadableCommands.sum();
    }

    @Override
    public void close() {
        resources.close();
    }
}
