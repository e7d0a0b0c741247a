package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.Brokers;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One broker with a {@code state} topic for each number of keys, and verifiers of them. */
final class ReplicaSetup {
    /** The JVM would count the machine's cores, and start an I/O thread for each. */
    private static final List<String> ONE_CORE = List.of("-XX:ActiveProcessorCount=1");

    private final Workspace lab;
    private final Brokers brokers;
    private final Set<Integer> filled = new HashSet<>();
    private int verifiers;

    ReplicaSetup(Workspace lab) {
        this.lab = lab;
        this.brokers = Brokers.start(lab, 1, Map.of());
    }

    KafkaSettings filled(int keys) {
        KafkaSettings settings =
                new KafkaSettings(brokers.bootstrapServers(), Map.of(), "keys" + keys + ".", null, null);
        if (filled.add(keys)) {
            NumberedKeys.fillState(settings, keys);
        }
        return settings;
    }

    /** Prepares one with an empty disk. */
    NodeProcess verifier(int keys) {
        return NodeProcess.of(
                lab,
                "verifier-" + ++verifiers,
                "verifier",
                brokers.bootstrapServers(),
                ONE_CORE,
                "--topic-prefix=" + filled(keys).topicPrefix());
    }

    List<ChildProcess> broker() {
        return brokers.processes();
    }

    /** What the broker holds of a topic. */
    long topicBytes(int keys, Topic topic) {
        return IntStream.range(0, KafkaSettings.DEFAULT_PARTITIONS)
                .mapToObj(partition -> brokers.dataDir(0)
                        .resolve(filled(keys).nameOf(topic) + "-" + partition)
                        .toFile()
                        .listFiles((folder, name) -> name.endsWith(".log")))
                .flatMap(segments -> Stream.of(Objects.requireNonNull(segments)))
                .mapToLong(segment -> segment.length())
                .sum();
    }
}
