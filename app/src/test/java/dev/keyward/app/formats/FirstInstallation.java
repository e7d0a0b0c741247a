package dev.keyward.app.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Run;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * An installation of release 0.1, as its jar left it: the data dir of one process, a backup, and what it answered last.
 * Never edit the files.
 */
final class FirstInstallation {
    private static final Path FOLDER = Path.of("src/test/resources/formats/installation-v1");

    private FirstInstallation() {}

    static Path unpackDataDir() throws IOException {
        Path dataDir = TestBroker.scratchDirectory();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(FOLDER.resolve("data-dir.zip")))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path path = dataDir.resolve(entry.getName());
                Files.createDirectories(entry.isDirectory() ? path : path.getParent());
                if (!entry.isDirectory()) {
                    Files.copy(zip, path);
                }
            }
        }
        return dataDir;
    }

    static KafkaSettings restore() {
        return restore(FOLDER.resolve("backup.jsonl"));
    }

    static KafkaSettings restore(Path backup) {
        KafkaSettings kafka = TestBroker.newInstallation();
        run(kafka, "restore", backup.toString(), "--partitions=2");
        return kafka;
    }

    static void run(KafkaSettings kafka, String... arguments) {
        Run.of(
                        Map.of("KEYWARD_KAFKA", kafka.bootstrapServers(), "KEYWARD_TOPIC_PREFIX", kafka.topicPrefix()),
                        arguments)
                .succeeded();
    }

    static JsonNode answers() throws IOException {
        return Json.read(Files.readAllBytes(FOLDER.resolve("answers.json")), JsonNode.class);
    }

    static String secret(String name) throws IOException {
        return answers().at("/checks/" + name + "/key").asText();
    }
}
