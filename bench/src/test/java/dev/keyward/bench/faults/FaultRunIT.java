package dev.keyward.bench.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.bench.history.Observation;
import dev.keyward.bench.history.Write;
import java.io.PrintWriter;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The fault run in short. {@code -Dseed=N} deals other faults. */
@Tag("long")
class FaultRunIT {
    @Test
    void theGuaranteesHoldUnderAFewFaults() throws Exception {
        PrintWriter out = new PrintWriter(System.out, true, UTF_8);
        FaultReport report = FaultRun.run(
                new FaultRun.Settings(
                        Long.getLong("seed", 2), 8, 400, 16, FaultsCommand.MAX_STALENESS, Duration.ofMinutes(10)),
                out);
        report.print(out);

        assertThat(report.findings().violations()).isEmpty();
        assertThat(report.isComplete()).isTrue();
        assertThat(report.findings().history().writes())
                .filteredOn(Write::confirmed)
                .extracting(Write::kind)
                .contains(Write.Kind.values());
        assertThat(report.findings().history().looks())
                .extracting(Observation::code)
                .contains("VALID", "DISABLED", "REVOKED", "revoked");
    }
}
