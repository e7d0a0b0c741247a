package dev.keyward.app.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.app.testing.TestNode;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of examples/monitoring agree with Prometheus, with what a node serves, and with the docs. */
class MonitoringFilesTest {
    private static final Path FOLDER = Path.of("../examples/monitoring");
    private static final String METRIC = "\\b((?:keyward|jvm|process)_[a-z_]+)";

    @Test
    void promtoolAcceptsTheRulesAndTheirTestsPass() throws Exception {
        promtool("", "check", "config", "prometheus.yml");
        promtool("", "test", "rules", "alerts.test.yml");
    }

    @Test
    void promtoolAcceptsKeywardsOwnMetrics() throws Exception {
        String own = served().text()
                .lines()
                .filter(line -> line.contains("keyward_"))
                .collect(Collectors.joining("\n", "", "\n"));
        promtool(own, "check", "metrics");
    }

    @Test
    void promtoolAcceptsTheDashboardsQueries(@TempDir Path scratch) throws Exception {
        List<Map<String, String>> rules = Json.mapper().readTree(read("grafana.json")).findValuesAsText("expr").stream()
                .map(query -> Map.of("record", "panel", "expr", query.replace("$__rate_interval", "1m")))
                .toList();
        Path file = Files.write(
                scratch.resolve("panels.yml"),
                Json.bytes(Map.of("groups", List.of(Map.of("name", "panels", "rules", rules)))));

        assertThat(promtool("", "check", "rules", "--lint=none", file.toString()))
                .contains(rules.size() + " rules found");
    }

    @ParameterizedTest
    @ValueSource(strings = {"alerts.yml", "grafana.json"})
    void everyMetricThatAFileNamesIsServed(String file) throws IOException {
        assertThat(found(METRIC, read(file))).isNotEmpty().isSubsetOf(served().names());
    }

    @Test
    void theDocsListEveryMetric() throws IOException {
        assertThat(found("`(keyward_\\w+)", read("../../docs/reference/metrics.md")))
                .isEqualTo(found("# TYPE (keyward_\\w+)", served().text()));
    }

    @Test
    void everyAlertHasATestAndAdvice() throws IOException {
        assertThat(found("alert: (\\w+)", read("alerts.yml")))
                .isNotEmpty()
                .isEqualTo(found("alertname: (\\w+)", read("alerts.test.yml")))
                .isEqualTo(found("# .+\n +- alert: (\\w+)", read("alerts.yml")));
    }

    private static Scrape served() {
        TestNode.shared().space("default").verify("kw_unknown");
        return Scrape.of(TestNode.shared().check());
    }

    private static String read(String file) throws IOException {
        return Files.readString(FOLDER.resolve(file));
    }

    private static Set<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .collect(Collectors.toSet());
    }

    private static String promtool(String input, String... arguments) throws Exception {
        Process process;
        try {
            process = new ProcessBuilder(Stream.concat(Stream.of("promtool"), Stream.of(arguments))
                            .toList())
                    .directory(FOLDER.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException missing) {
            assumeTrue(System.getenv("CI") != null, "promtool is not installed");
            throw missing;
        }
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
