package dev.keyward.bench.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ScorecardTest {
    @Test
    void aFigureThatRoundsToItsTargetHasStillMissedIt() {
        StringWriter printed = new StringWriter();
        Scorecard card = new Scorecard(new PrintWriter(printed));
        card.figure("Ratio", 0.799, "times", Target.atLeast(0.8));
        card.figure("Memory", 1023.4, "MiB", Target.under(1024));
        card.figure("Nothing", Double.NaN, "s", Target.atMost(3));
        card.conclude();

        assertThat(printed.toString())
                .contains(
                        "| Ratio | 0.80 times | at least 0.8 | **missed** |",
                        "| Memory | 1,023 MiB | under 1,024 | met |",
                        "1 of 3 targets met.");
    }

    @Test
    void serversRunWithTheFlagsOfTheLauncher() throws IOException {
        // The launcher works out the heap's sizes, which are these outside a small container.
        assertThat(BenchmarkCommand.SERVER_JVM).startsWith("-Xms384m", "-Xmx1g");
        assertThat(Files.readString(Path.of("../keyward")))
                .contains("heap < 384 ? heap : 384", "share > 1024 ? 1024")
                .contains(BenchmarkCommand.SERVER_JVM.subList(2, BenchmarkCommand.SERVER_JVM.size()));
    }
}
