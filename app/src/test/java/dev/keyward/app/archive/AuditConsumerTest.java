package dev.keyward.app.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.events.EventType;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example, which parses with the CloudEvents SDK, in a JVM that has none of Keyward's classes. */
class AuditConsumerTest {
    private static final Pattern LIBRARIES = Pattern.compile(
            "(kafka-clients|slf4j-api|cloudevents-.*|jackson-(core|databind|annotations))-[\\d.]+\\.jar");

    @Test
    void printsRestoredEventsOfEveryTypeAndThenLiveOnes(@TempDir Path folder) throws IOException {
        Topics restored = Topics.ofSample();
        Path output = folder.resolve("output");
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> LIBRARIES
                        .matcher(Path.of(entry).getFileName().toString())
                        .matches())
                .collect(Collectors.joining(File.pathSeparator));
        Process consumer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        "../examples/audit-consumer/src/main/java/AuditConsumer.java",
                        restored.kafka().bootstrapServers(),
                        restored.kafka().nameOf(Topic.EVENTS),
                        restored.kafka().topicPrefix() + "audit")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try (TestNode node = TestNode.start(restored.kafka())) {
            // This also shows that the sample, which no release may change, still restores to working keys.
            assertThat(node.space("shop").verify("imported-and-used-0001", "read"))
                    .isEqualTo("VALID");
            assertThat(node.space("shop").verify("imported-and-revoked-0002")).isEqualTo("REVOKED");
            node.admin().post("/v1/upgrade", "").expect(200);
            String id = node.space("shop").create("two words").id();

            await().atMost(TestNode.PATIENCE)
                    .until(() -> !consumer.isAlive()
                            || (Files.readString(output).contains(id)
                                    && Files.readString(output).contains("installation.upgraded")));

            assertThat(Files.readString(output))
                    .contains("dev.keyward.key.created /v1/spaces/shop/owners/two%20words " + id)
                    .contains(TopicRecords.FIRST_EVENT_TYPES.stream()
                            .map(EventType::fullName)
                            .toList())
                    .contains(node.space("shop").admin().get("/events").each("/id"));
        } finally {
            consumer.destroyForcibly();
        }
    }
}
