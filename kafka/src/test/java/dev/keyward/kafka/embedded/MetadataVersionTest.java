package dev.keyward.kafka.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.testing.FreePorts;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetadataVersionTest {
    /** These are part of the data dir's format: an earlier release cannot open a folder with a higher level. */
    @Test
    void aNewFolderHasTheLevelsOfTheFirstReleaseWhateverKafkaIsEmbedded(@TempDir Path folder) throws Exception {
        Map<String, Short> levels = new TreeMap<>();
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder, FreePorts.pair());
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrapServers()))) {
            admin.describeFeatures()
                    .featureMetadata()
                    .get()
                    .finalizedFeatures()
                    .forEach((feature, range) -> levels.put(feature, range.maxVersionLevel()));
        }

        assertThat(levels)
                .hasToString("{eligible.leader.replicas.version=1, group.version=1, metadata.version=33,"
                        + " share.version=2, streams.version=1, transaction.version=2}");
    }
}
