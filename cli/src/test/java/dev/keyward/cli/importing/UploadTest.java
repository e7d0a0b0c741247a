package dev.keyward.cli.importing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UploadTest {
    private RecordingServer server;

    @BeforeEach
    void start() throws IOException {
        server = new RecordingServer();
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void reportsFailuresOfTheServerAndOfTheFileInTheOrderOfTheirLines() {
        Run run = server.run(file("a", "refused", "", "b", "c", "", "refused"), "--batch-size", "3", "--json");

        assertThat(run.exitCode()).isOne();
        assertThat(run.json().findValuesAsText("line")).containsExactly("3", "4", "7", "8");
        assertThat(run.json().at("/failed/0/code").asText()).isEqualTo("CONFLICT");
        assertThat(run.json().path("imported").asInt()).isEqualTo(3);
        assertThat(server.bodies).hasSize(3);
    }

    @Test
    void sendsABatchAgainWhileTheServerIsUnavailable() {
        server.statuses.addAll(List.of(503, 503));

        assertThat(server.run(file("a")).succeeded().out()).isEqualTo("1 imported, 0 unchanged, 0 failed.\n");
        assertThat(server.bodies).hasSize(3).containsOnly(server.bodies.get(0));
    }

    @Test
    void givesUpAfterItsRetriesAndSaysHowFarItCame() {
        Run run = server.run(file("a", "unavailable"), "--batch-size=1", "--retries=1", "--json");

        assertThat(run.exitCode()).isOne();
        assertThat(run.err()).contains("Run it again", "UNAVAILABLE");
        assertThat(run.json().path("complete").asBoolean(true)).isFalse();
        assertThat(server.rows())
                .map(row -> row.path("owner").asText())
                .containsExactlyInAnyOrder("a", "unavailable", "unavailable");
    }

    @Test
    void aServerThatCannotCheckRevokedRowsFailsNone() {
        server.knowsNoRevoked = true;
        Run run = server.run("owner,key,revoked\na,secret-of-row-0001,yes").succeeded();

        assertThat(run.out()).contains("1 skipped");
        assertThat(run.err()).contains("On line 2, the server was too old");
    }

    @Test
    void aRefusalIsNotRetried() {
        server.statuses.add(403);

        assertThat(server.run(file("a")).failedWith(1)).contains("FORBIDDEN");
        assertThat(server.bodies).hasSize(1);
    }

    @Test
    void aDryRunSaysSoToTheServerAndToTheUser() {
        assertThat(server.run(file("a"), "--dry-run", "--space", "shop")
                        .succeeded()
                        .out())
                .contains("1 would be imported");
        assertThat(server.addresses).containsExactly("/v1/spaces/shop/keys/import?dryRun=true");
    }

    @Test
    void drawsProgress(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("keys.csv"), file("a", "b"));

        assertThat(server.run("", file.toString(), "--progress", "always")
                        .succeeded()
                        .err())
                .contains("100%", "2 rows");
        assertThat(server.run(file("a"), "--progress", "always").succeeded().err())
                .contains("1 rows");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--column=colour=x", "--column=key", "--batch-size=5001", "--owner= ", "--time-zone=Mars"})
    void wrongUsageSendsNothing(String flag) {
        assertThat(server.run(file("a"), flag).failedWith(2)).contains(flag.substring(0, flag.indexOf('=')));
        assertThat(server.bodies).isEmpty();
    }

    private static String file(String... owners) {
        return IntStream.range(0, owners.length)
                .mapToObj(i -> owners[i] + ",secret-of-row-000" + i + "\n")
                .collect(Collectors.joining("", "owner,key\n", ""));
    }
}
