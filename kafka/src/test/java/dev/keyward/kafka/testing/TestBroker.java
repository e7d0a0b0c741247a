package dev.keyward.kafka.testing;

import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The broker that the tests of one JVM share, each under a topic prefix of its own. It is embedded, unless the Maven
 * profile {@code testcontainers} asks for a container.
 */
public final class TestBroker {
    /** The system property in which that profile names the image. */
    static final String IMAGE = "keyward.kafka.image";

    private static final AtomicInteger PREFIXES = new AtomicInteger();
    private static String bootstrapServers;

    /** Starts a broker that lives as long as the JVM, and returns its address. */
    public interface Provider {
        String start(Map<String, String> settings);
    }

    private TestBroker() {}

    public static synchronized String bootstrapServers() {
        if (bootstrapServers == null) {
            Provider provider = System.getProperty(IMAGE) == null ? TestBroker::startEmbedded : container();
            // A cleaner that wakes often, so that a test can wait for compaction.
            bootstrapServers = provider.start(Map.of("log.cleaner.backoff.ms", "300"));
        }
        return bootstrapServers;
    }

    /** Settings for a new, empty installation. */
    public static KafkaSettings newInstallation() {
        return new KafkaSettings(bootstrapServers(), Map.of(), "test" + PREFIXES.incrementAndGet() + ".", 2, null);
    }

    /** A new folder under {@code target}, for what must outlive a test class. */
    public static Path scratchDirectory() {
        try {
            Path target = Files.createDirectories(Path.of("target", "scratch"));
            return Files.createTempDirectory(target, "run").toAbsolutePath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** By name, since only the profile compiles that class. */
    private static Provider container() {
        try {
            return Class.forName("dev.keyward.kafka.testing.ContainerBroker")
                    .asSubclass(Provider.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Build with -Ptestcontainers", e);
        }
    }

    private static String startEmbedded(Map<String, String> settings) {
        Map<String, String> all = new HashMap<>(settings);
        all.putAll(TopicRules.BROKER_SETTINGS);
        // One test that hogs the machine must not cost the next its broker.
        all.put("broker.session.timeout.ms", "30000");
        return EmbeddedBroker.start(scratchDirectory(), FreePorts.pair(), "a2V5d2FyZC10ZXN0cy0wMQ", all)
                .bootstrapServers();
    }
}
