package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.TestNode;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.testing.TestBroker;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("long")
class StatusWithoutRegistryTest {
    @Test
    void aFleetWhoseRegistryHasStoppedIsNotCalledHealthy() {
        KafkaSettings kafka = TestBroker.newInstallation();
        TestNode registry =
                TestNode.launch(kafka, TestBroker.scratchDirectory(), TestNode.ENVIRONMENT, "--roles=registry");
        try (TestNode api = startBeside(registry, kafka)) {
            Run status = new Shell(api.space("default")).run("status");
            assertThat(status.exitCode()).isEqualTo(1);
            assertThat(status.out()).contains("answering", "Not every node could be listed", "registry");
        }
    }

    /** The api node needs the registry for its first start only. */
    private static TestNode startBeside(TestNode registry, KafkaSettings kafka) {
        try (registry) {
            return TestNode.start(kafka, "--roles=api,verifier");
        }
    }
}
