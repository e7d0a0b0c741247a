package dev.keyward.app.jar;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.DocPage;
import dev.keyward.kafka.testing.FreePorts;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tutorial's commands, typed into two shells as they stand but for their ports, print what the page shows. */
class TutorialIT {
    @Test
    void everyStepPrintsWhatThePageShows(@TempDir Path clone) throws IOException {
        List<DocPage.Block> blocks = DocPage.at("docs/tutorial.md").blocks();
        assertThat(blocks)
                .extracting(DocPage.Block::language)
                .startsWith("sh", "text", "sh")
                .containsOnly("sh", "text");
        Map<Integer, Integer> ports = Map.of(
                8080,
                FreePorts.one(),
                8081,
                FreePorts.one(),
                9092,
                FreePorts.pair(),
                3000,
                FreePorts.one(),
                8000,
                FreePorts.one());
        ReadersShell.imitateClone(clone);

        try (ReadersShell first = new ReadersShell(clone, ports);
                ReadersShell second = new ReadersShell(clone, ports)) {
            first.start(blocks.get(0).text());
            // A server may log something before its banner.
            expect(first, "…" + blocks.get(1).text(), Pattern.DOTALL);
            awaitRoomBeforeMidnight();
            for (DocPage.Block block : blocks.subList(2, blocks.size())) {
                if (block.language().equals("sh")) {
                    second.run(block.text());
                } else {
                    expect(second, block.text(), 0);
                }
            }
        }
    }

    /** An ellipsis stands for any text: within one line, unless the flags say otherwise. */
    private static void expect(ReadersShell shell, String shown, int flags) {
        String pattern = Stream.of(shell.withRealPorts(shown).split("…", -1))
                .map(Pattern::quote)
                .collect(joining(".*"));
        shell.awaitOutput(printed -> assertThat(printed).matches(Pattern.compile(pattern, flags)));
    }

    /** The tutorial's daily limit starts afresh at midnight UTC. */
    private static void awaitRoomBeforeMidnight() {
        await().atMost(Duration.ofMinutes(4))
                .until(() -> LocalTime.now(ZoneOffset.UTC).isBefore(LocalTime.of(23, 57)));
    }
}
