package dev.keyward.app.jar;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.keyward.app.Run;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartTest {
    private Chart chart;

    @BeforeEach
    void findHelm(@TempDir Path folder) {
        chart = new Chart(folder);
    }

    @ParameterizedTest
    @CsvSource({"one-pod, standalone, 0", "roles-apart, registry api verifier, 3", "verifiers, verifier, 1"})
    void eachFormLintsAndEachServiceReachesItsPort(String form, String components, int budgets) {
        chart.helm("lint", "--strict", Chart.PATH, "--set", Chart.FORMS.get(form))
                .succeeded();
        List<JsonNode> objects = chart.render(Chart.FORMS.get(form));
        Map<String, JsonNode> pods = podsByComponent(objects);
        assertThat(pods).containsOnlyKeys(components.split(" ", -1));
        assertThat(Chart.ofKind("PodDisruptionBudget", objects)).hasSize(budgets);
        assertThat(Chart.ofKind("Service", objects))
                .filteredOn(service -> !service.get("spec").has("clusterIP"))
                .isNotEmpty()
                .allSatisfy(service -> assertThat(pods.get(component(service.at("/spec/selector")))
                                .at("/containers/0/ports")
                                .findValuesAsText("name"))
                        .contains(service.at("/spec/ports/0/targetPort").asText()));
    }

    @Test
    void aRoleGetsOnlyTheSecretsThatItUses() {
        Map<String, JsonNode> pods = podsByComponent(chart.render(Chart.FORMS.get("roles-apart")));
        assertThat(pods.get("registry").get("volumes").findValuesAsText("key")).isEmpty();
        assertThat(pods.get("api").get("volumes").findValuesAsText("key"))
                .containsExactly("root-key", "sealing-key", "check-token");
        assertThat(pods.get("verifier").get("volumes").findValuesAsText("key"))
                .containsExactly("replay-key", "check-token");
    }

    @Test
    void anExistingSecretIsMountedAndNoneIsMade() {
        List<JsonNode> objects = chart.render("secrets.existingSecret=ours");
        assertThat(Chart.ofKind("Secret", objects)).isEmpty();
        assertThat(podsByComponent(objects).get("standalone").findValuesAsText("secretName"))
                .containsExactly("ours");
    }

    @Test
    void aRolesSettingsWinOverThoseOfAllPods() {
        Map<String, JsonNode> pods = podsByComponent(
                chart.render("kafka.address=k:1,pods.resources.limits.memory=3Gi,api.resources.limits.memory=5Gi"));
        String limit = "/containers/0/resources/limits/memory";
        assertThat(pods.get("api").at(limit).asText()).isEqualTo("5Gi");
        assertThat(pods.get("verifier").at(limit).asText()).isEqualTo("3Gi");
    }

    @Test
    void theRulesAreTheShippedAlerts() throws IOException {
        assertThat(Chart.ofKind("PrometheusRule", chart.render("serviceMonitor.enabled=true")))
                .extracting(rule -> rule.get("spec"))
                .containsExactly(new YAMLMapper().readTree(new File("../examples/monitoring/alerts.yml")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            verifiersOnly=true                                                      | needs kafka.address
            verifiersOnly=true,kafka.address=k:1                                    | needs a region
            verifiersOnly=true,kafka.address=k:1,region=eu,secrets.checkToken=true  | needs secrets.existingSecret
            kafka.existingSecret=kafka                                              | needs kafka.address
            kafka.adress=k:1                                                        | adress
            standalone.replicas=2                                                   | replicas
            proxy.upstreams={api:3000}                                              | upstreams
            """)
    void wrongValuesAreRefusedByName(String values, String cause) {
        Run run = chart.helm("template", "keyward", Chart.PATH, "--set", values);
        assertThat(run.exitCode()).isOne();
        assertThat(run.err()).contains(cause);
    }

    private static Map<String, JsonNode> podsByComponent(List<JsonNode> objects) {
        return Chart.ofKind("StatefulSet", objects).stream()
                .map(set -> set.at("/spec/template"))
                .collect(toMap(pod -> component(pod.at("/metadata/labels")), pod -> pod.get("spec")));
    }

    private static String component(JsonNode labels) {
        return labels.get("app.kubernetes.io/component").asText();
    }
}
