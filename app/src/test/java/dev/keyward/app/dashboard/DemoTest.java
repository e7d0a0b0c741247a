package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DemoTest {
    private final TestNode node = TestNode.shared();

    @Test
    void itFillsEveryExampleSpaceWithKeysAndRealChecks() throws IOException {
        JsonNode created = Demo.report().path("created");
        try (Stream<Path> examples = Files.list(Path.of("..", "examples", "spaces"))) {
            assertThat(created.findValuesAsText("space"))
                    .containsExactlyInAnyOrderElementsOf(
                            examples.map(file -> file.getFileName().toString().replace(".yaml", ""))
                                    // Its plans allow fewer keys than the demo makes.
                                    .filter(name -> !name.equals("assistant"))
                                    .toList());
        }
        Client research = node.space("research").admin();
        assertThat(research.get("/keys").each("/status"))
                .hasSize(9)
                .contains("active", "expired", "disabled", "revoked");
        await().atMost(TestNode.PATIENCE)
                .untilAsserted(
                        () -> assertThat(research.get("/keys?q=Production").at("/items/0/lastUsedAt"))
                                .isNotEqualTo("null"));
    }

    @Test
    void aSpaceThatExistsIsLeftAsItIs() {
        Demo.report();
        TestSpace audio = node.space("audio");
        audio.admin().put("", "{'keyPrefix': 'mine_'}").expect(200);
        List<String> before = audio.eventTypes("");

        assertThat(Demo.run().succeeded().out())
                .contains("The space audio exists already", "Open " + node.adminUrl() + "/ ");
        assertThat(audio.eventTypes("")).isEqualTo(before);
    }
}
