package dev.keyward.app.jar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.Run;
import dev.keyward.app.testing.Installed;
import dev.keyward.kafka.testing.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Installs the chart on a real API server, on loopback. It has no nodes, so no pod starts. */
@Tag("long")
class ChartOnApiServerIT {
    private static final Deque<Program> SERVERS = new ArrayDeque<>();

    @TempDir
    static Path folder;

    private static Chart chart;

    @BeforeAll
    static void startApiServer() throws IOException {
        chart = new Chart(folder);
        String etcd = CopiedJar.url(FreePorts.one());
        int port = FreePorts.one();
        String token = UUID.randomUUID().toString();
        Files.writeString(folder.resolve("tokens"), token + ",admin,1,system:masters\n");
        Files.writeString(folder.resolve("kubeconfig"), """
                {apiVersion: v1, kind: Config, current-context: test,
                 clusters: [{name: test, cluster: {server: "https://127.0.0.1:%d", certificate-authority: certs/apiserver.crt}}],
                 users: [{name: test, user: {token: "%s"}}],
                 contexts: [{name: test, context: {cluster: test, user: test}}]}
                """.formatted(port, token));
        chart.run("openssl", "genrsa", "-out", "accounts.pem", "2048").succeeded();
        start(
                "etcd",
                "--listen-client-urls=" + etcd,
                "--advertise-client-urls=" + etcd,
                "--listen-peer-urls=" + CopiedJar.url(FreePorts.one()));
        start(
                "kube-apiserver",
                "--etcd-servers=" + etcd,
                "--bind-address=127.0.0.1",
                "--advertise-address=127.0.0.1",
                "--endpoint-reconciler-type=none",
                "--secure-port=" + port,
                "--cert-dir=certs",
                "--token-auth-file=tokens",
                "--authorization-mode=RBAC",
                "--service-account-issuer=test",
                "--service-account-key-file=accounts.pem",
                "--service-account-signing-key-file=accounts.pem");
        await().atMost(Program.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> chart.run("kubectl", "get", "--raw=/readyz").exitCode() == 0);
        defineKind("ServiceMonitor", "servicemonitors");
        defineKind("PrometheusRule", "prometheusrules");
    }

    @AfterAll
    static void stopApiServer() {
        SERVERS.forEach(Program::kill);
    }

    @ParameterizedTest
    @ValueSource(strings = {"one-pod", "roles-apart", "verifiers"})
    void eachFormInstallsAndItsPodsMeetTheRestrictedStandard(String form) throws IOException {
        kubectl("create", "namespace", form);
        kubectl("label", "namespace", form, "pod-security.kubernetes.io/enforce=restricted");
        kubectl("-n", form, "create", "serviceaccount", "default");
        // The longest name that Helm takes.
        chart.helm("install", "n".repeat(53), Chart.PATH, "-n", form, "--set", Chart.FORMS.get(form))
                .succeeded();

        JsonNode sets =
                kubectl("-n", form, "get", "statefulsets", "-o=json").json().get("items");
        assertThat(sets).isNotEmpty();
        for (JsonNode set : sets) {
            ObjectNode pod = firstPodOf(set);
            assertThat(create(form, pod).succeeded().err()).isEmpty();
            pod.withObject("/spec/containers/0").remove("securityContext");
            assertThat(create(form, pod).err()).contains("violates PodSecurity");
        }
    }

    @Test
    void generatedSecretsOutliveAnUpgradeAndAnUninstall() {
        chart.helm("install", "keyward", Chart.PATH).succeeded();
        JsonNode first = secrets();
        assertThat(first.valueStream()).hasSize(4).doesNotHaveDuplicates();
        chart.helm("upgrade", "keyward", Chart.PATH, "--set", "secrets.checkToken=true,proxy.upstreams={http://api}")
                .succeeded();
        assertThat(secrets()).isEqualTo(first);
        chart.helm("uninstall", "keyward").succeeded();
        chart.helm("install", "keyward", Chart.PATH).succeeded();
        assertThat(secrets()).isEqualTo(first);
    }

    /** As the controller of StatefulSets would make it. */
    private static ObjectNode firstPodOf(JsonNode set) {
        String name = set.at("/metadata/name").asText();
        ObjectNode pod = set.at("/spec/template").deepCopy();
        pod.put("apiVersion", "v1").put("kind", "Pod");
        pod.withObject("/metadata").put("name", name + "-0");
        pod.withObject("/metadata/labels").put("controller-revision-hash", name + "-0123456789");
        pod.withArray("/spec/volumes")
                .addObject()
                .put("name", "data")
                .putObject("persistentVolumeClaim")
                .put("claimName", "data-" + name + "-0");
        return pod;
    }

    private static Run create(String namespace, JsonNode object) throws IOException {
        Files.writeString(folder.resolve("object.json"), object.toString());
        return chart.run("kubectl", "-n", namespace, "create", "--dry-run=server", "-f", "object.json");
    }

    private static JsonNode secrets() {
        return kubectl("get", "secret", "keyward", "-o=json").json().get("data");
    }

    /** Without the Prometheus Operator's schema, so only the metadata of such objects is checked. */
    private static void defineKind(String kind, String plural) throws IOException {
        Files.writeString(folder.resolve("kind.yaml"), """
                apiVersion: apiextensions.k8s.io/v1
                kind: CustomResourceDefinition
                metadata: {name: %2$s.monitoring.coreos.com}
                spec:
                  group: monitoring.coreos.com
                  scope: Namespaced
                  names: {kind: %1$s, plural: %2$s}
                  versions:
                    - {name: v1, served: true, storage: true, schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}}
                """.formatted(kind, plural));
        kubectl("apply", "-f", "kind.yaml");
        await().atMost(Program.PATIENCE)
                .until(() -> chart.run("kubectl", "get", plural).exitCode() == 0);
    }

    private static Run kubectl(String... arguments) {
        return chart.run("kubectl", arguments).succeeded();
    }

    private static void start(String server, String... arguments) {
        List<String> command = new ArrayList<>(List.of(Installed.program(server)));
        command.addAll(List.of(arguments));
        SERVERS.push(Program.start(folder, Map.of(), command));
    }
}
