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
    /** Room for the largest size. A verifier takes it only as it needs it. */
    static final int CACHE_MIB = 4096;

    /** The JVM would count the machine's cores, and start an I/O thread for each. */
    private static final String ONE_CORE = "-XX:ActiveProcessorCount=1";

    private static final List<String> VERIFIER_JVM = List.of(ONE_CORE, "-Xms256m", "-Xmx256m");

    private final Workspace lab;
    private final Brokers brokers;
    private final Set<Integer> filled = new HashSet<>();
    private int verifiers;

    ReplicaSetup(Workspace lab) {
        this.lab = lab;
        this.brokers = Brokers.start(lab, 1, Map.of());
    }

    KafkaSettings installation(String name) {
        return new KafkaSettings(brokers.bootstrapServers(), Map.of(), name + ".", null, null);
    }

    KafkaSettings filled(int keys) {
        KafkaSettings settings = installation("keys" + keys);
        if (filled.add(keys)) {
            NumberedKeys.fillState(settings, keys);
        }
        return settings;
    }

    /** Prepares one with an empty disk, a heap of 256 MiB, and any further flags for its JVM. */
    NodeProcess verifier(int keys, String... jvmFlags) {
        return NodeProcess.of(
                lab,
                "verifier-" + ++verifiers,
                "verifier",
                brokers.bootstrapServers(),
                Stream.concat(VERIFIER_JVM.stream(), Stream.of(jvmFlags)).toList(),
                "--topic-prefix=" + filled(keys).topicPrefix(),
                "--cache-mib=" + CACHE_MIB);
    }

    /** Prepares a registry, an api node and a verifier in one process, on topics that no other run has reported usage to. */
    NodeProcess wholeNode(int keys) {
        KafkaSettings settings = installation("whole");
        NumberedKeys.fillState(settings, keys);
        return NodeProcess.of(
                lab,
                "whole",
                "registry,api,verifier",
                brokers.bootstrapServers(),
                List.of(ONE_CORE),
                "--topic-prefix=" + settings.topicPrefix(),
                "--cache-mib=" + CACHE_MIB);
    }

    List<ChildProcess> broker() {
        return brokers.processes();
    }

    /** What the broker holds of a topic. */
    long topicBytes(KafkaSettings installation, Topic topic) {
        return IntStream.iterate(0, partition -> partition + 1)
                .mapToObj(partition -> brokers.dataDir(0)
                        .resolve(installation.nameOf(topic) + "-" + partition)
                        .toFile()
                        .listFiles((folder, name) -> name.endsWith(".log")))
                .takeWhile(Objects::nonNull)
                .flatMap(Stream::of)
                .mapToLong(segment -> segment.length())
                .sum();
    }
}
