package dev.keyward.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class KafkaSettingsTest {
    @Test
    void anOperatorsFileCannotSayWhereReadingStarts() {
        Map<String, String> file = Map.of("auto.offset.reset", "latest", "client.rack", "eu");

        assertThat(new KafkaSettings("kafka:9092", file, "keyward.", null, null).commonConfig())
                .containsEntry("client.rack", "eu")
                .doesNotContainKey("auto.offset.reset");
    }
}
