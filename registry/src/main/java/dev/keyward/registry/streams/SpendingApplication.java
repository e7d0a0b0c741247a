package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the {@link SpendingProcessor} once this registry's share of the ledger has a balance, and not before. */
final class SpendingApplication {
    private static final Logger LOG = LoggerFactory.getLogger(SpendingApplication.class);

    private final KafkaSettings settings;
    private final Path directory;
    private volatile boolean needed;
    private volatile @Nullable StreamsApplication running;
    private final ResourceStack parts;

    SpendingApplication(KafkaSettings settings, Path directory, ResourceStack resources) {
        this.settings = settings;
        this.directory = directory;
        this.parts = resources.add(new ResourceStack());
        resources.repeat("keyward-spending-start", Duration.ofSeconds(5), this::startIfNeeded);
    }

    void need() {
        needed = true;
    }

    private void startIfNeeded() {
        if (!needed || running != null) {
            return;
        }
        try {
            running = ResourceStack.build(opened -> {
                Cluster cluster = opened.add(Cluster.connect(settings, Topic.OF_CREDITS));
                StreamsApplication started =
                        new StreamsApplication(cluster, directory, SpendingProcessor.plan(), opened);
                parts.add(opened);
                return started;
            });
        } catch (ClusterException e) {
            LOG.warn("Cannot add up spent credits, and will try again: {}", e.getMessage());
        }
    }
}
