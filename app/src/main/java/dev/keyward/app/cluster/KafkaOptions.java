package dev.keyward.app.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.TextFiles;
import dev.keyward.kafka.cluster.KafkaSettings;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where an installation's topics are. Use it as a {@code @Mixin}. */
public final class KafkaOptions {
    /** Where the embedded broker listens, unless it is given another port. */
    public static final int EMBEDDED_PORT = 9092;

    public static final int MAX_PARTITIONS = 256;

    private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

    @Option(
            names = "--kafka",
            paramLabel = "SERVERS",
            description = "Bootstrap servers. Default: the embedded broker, 127.0.0.1:" + EMBEDDED_PORT + ".")
    @Nullable
    String servers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description =
                    "Properties for every Kafka client: TLS, SASL, client.rack. topic.NAME=VALUE is a setting of new topics.")
    @Nullable
    Path configFile;

    @Option(
            names = "--topic-prefix",
            paramLabel = "PREFIX",
            defaultValue = KafkaSettings.DEFAULT_PREFIX,
            description = "What the topics' names start with. Default: keyward.")
    String topicPrefix;

    public boolean isEmbedded() {
        return servers == null;
    }

    public boolean hasConfigFile() {
        return configFile != null;
    }

    /** Throws an {@link IllegalArgumentException} that names the flag at fault. */
    public void validate() {
        if (!PREFIX.matcher(topicPrefix).matches()) {
            throw new IllegalArgumentException("--topic-prefix must be 1 to 100 letters, digits, dots, _ or -.");
        }
    }

    /** The servers that were given, or else the embedded broker on this port. */
    public String servers(int embeddedPort) {
        return requireNonNullElse(servers, "127.0.0.1:" + embeddedPort);
    }

    /** Reads {@code --kafka-config}. The two counts are for topics that have to be created. */
    public KafkaSettings settings(int embeddedPort, @Nullable Integer partitions, @Nullable Integer replicationFactor) {
        return new KafkaSettings(
                servers(embeddedPort),
                configFile == null ? Map.of() : read(configFile),
                topicPrefix,
                partitions,
                replicationFactor);
    }

    private static Map<String, String> read(Path file) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(TextFiles.read(file)));
        } catch (IOException | IllegalArgumentException e) {
            throw new CommandFailure(
                    "Cannot read --kafka-config " + file + " (" + e.getClass().getSimpleName()
                            + "). It must be a Java properties file.",
                    e);
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(name -> name, properties::getProperty));
    }
}
