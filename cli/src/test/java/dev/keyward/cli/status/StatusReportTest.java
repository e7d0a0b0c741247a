package dev.keyward.cli.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.answers.UpgradeStatus;
import dev.keyward.schemas.answers.VerifierAnswer;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatusReportTest {
    private static final String URL = "http://127.0.0.1:8080";

    @Test
    void eachNodeThatIsAmissIsNamedWithWhatToDo() {
        StatusReport report = StatusReport.of(
                URL,
                "The registry is joining its group.",
                List.of(verifier("answering"), verifier("silent"), verifier("expired"), verifier("loading")),
                List.of(),
                UpgradeStatus.of(1, null),
                List.of());
        assertThat(report.healthy()).isFalse();
        assertThat(String.join("\n", report.allProblems()))
                .hasLineCount(5)
                .containsSubsequence(
                        URL + ": The registry is joining",
                        "no write is confirmed",
                        "keyward verifiers forget eu-silent",
                        "eu-expired: Not heard from",
                        "eu-loading: It is catching up",
                        "Kafka or the registry did not answer");
    }

    @Test
    void anUnfinishedUpgradeIsOnlyANote() {
        StatusReport report = StatusReport.of(
                URL, null, List.of(verifier("answering")), List.of(), UpgradeStatus.of(1, List.of()), List.of());
        assertThat(report.healthy()).isTrue();
        assertThat(report.notes()).singleElement().asString().contains("keyward upgrade");
    }

    private static VerifierAnswer verifier(String status) {
        return new VerifierAnswer("eu-" + status, "run", "eu", "1", 2, status, 0L, Instant.EPOCH, null);
    }
}
