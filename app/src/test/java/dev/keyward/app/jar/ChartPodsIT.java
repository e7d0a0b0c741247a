package dev.keyward.app.jar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.app.Run;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The chart's pods as processes, each on a loopback address of its own, with the rendered arguments, variables and files. */
@Tag("long")
class ChartPodsIT {
    @TempDir
    Path folder;

    private final Map<String, Map<String, byte[]>> secrets = new HashMap<>();
    private final Map<String, Pod> pods = new HashMap<>();
    private final List<String> curlFlags = new ArrayList<>();
    private CopiedJar jar;
    private HttpServer api;

    private record Pod(String address, JsonNode container, Map<String, String> variables, Program program) {
        String url(String portName) {
            JsonNode port = container
                    .get("ports")
                    .valueStream()
                    .filter(named -> named.get("name").asText().equals(portName))
                    .findFirst()
                    .orElseThrow();
            return container
                            .at("/readinessProbe/httpGet/scheme")
                            .asText()
                            .replace("HTTP", "http")
                            .replace('S', 's') + "://" + address + ":" + port.get("containerPort");
        }
    }

    @BeforeEach
    void startApi() throws IOException {
        jar = new CopiedJar(folder);
        api = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        api.createContext("/", exchange -> {
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        api.start();
    }

    @AfterEach
    void stop() {
        jar.close();
        api.stop(0);
    }

    @Test
    void theOnePodProtectsAnApi() throws IOException {
        install(proxy());
        issueAndRevoke(pods.get("local-standalone"), List.of(pods.get("local-standalone")));
    }

    @Test
    void theRolesApartAndASecondRegionProtectAnApiOverHttps() throws IOException {
        new Chart(folder)
                .run(
                        "openssl",
                        ("req -x509 -newkey rsa:2048 -nodes -keyout tls.key -out tls.crt -subj /CN=pods -addext"
                                        + " subjectAltName=IP:127.0.7.1,IP:127.0.7.2,IP:127.0.7.3,IP:127.0.7.4")
                                .split(" ", -1))
                .succeeded();
        curlFlags.addAll(List.of("--cacert", "tls.crt"));
        secrets.put("tls", Map.of("tls.crt", bytes("tls.crt"), "tls.key", bytes("tls.key")));
        secrets.put("kafka", Map.of("kafka.properties", new byte[0]));
        String both = proxy() + ",kafka.existingSecret=kafka,tls.existingSecret=tls,secrets.checkToken=true"
                + ",kafka.address=" + TestBroker.bootstrapServers()
                + ",pods.args={--topic-prefix=chart,--partitions=1,--confirm-timeout=30s}";
        install(both);
        install(both + ",verifiersOnly=true,region=eu,secrets.existingSecret=keyward");
        issueAndRevoke(pods.get("local-api"), List.of(pods.get("local-verifier"), pods.get("eu-verifier")));
    }

    private void issueAndRevoke(Pod admin, List<Pod> proxies) {
        Map<String, String> inPod = new HashMap<>(admin.variables());
        inPod.putAll(Map.of("KEYWARD_URL", admin.url("admin"), "KEYWARD_JSON", "true"));
        if (!curlFlags.isEmpty()) {
            inPod.put("KEYWARD_CA_CERT", folder.resolve("tls.crt").toString());
        }
        JsonNode key = Run.of(inPod, "keys", "create", "--owner=ada", "--name=CI")
                .succeeded()
                .json();
        String header = "Authorization: Bearer " + key.get("key").asText();
        proxies.forEach(pod -> curl("-H", header, pod.url("proxy")).succeeded());
        JsonNode revoked = Run.of(inPod, "keys", "revoke", key.get("id").asText())
                .succeeded()
                .json();
        assertThat(revoked.at("/propagation/confirmed").asBoolean()).isTrue();
        assertThat(proxies)
                .allSatisfy(pod ->
                        assertThat(curl("-H", header, pod.url("proxy")).err()).contains("401"));
    }

    private void install(String values) throws IOException {
        List<JsonNode> objects = new Chart(folder).render(values);
        for (JsonNode secret : Chart.ofKind("Secret", objects)) {
            Map<String, byte[]> data = new HashMap<>();
            secret.get("data")
                    .forEachEntry(
                            (key, value) -> data.put(key, Base64.getDecoder().decode(value.asText())));
            secrets.put(secret.at("/metadata/name").asText(), data);
        }
        for (JsonNode set : Chart.ofKind("StatefulSet", objects)) {
            String name = set.at("/metadata/name").asText();
            pods.put(
                    name.replace("keyward", values.contains("region=eu") ? "eu" : "local"),
                    start(name + "-0", set.at("/spec/template/spec")));
        }
        for (Pod pod : pods.values()) {
            for (String kind : List.of("startupProbe", "readinessProbe", "livenessProbe")) {
                JsonNode probe = pod.container().get(kind).get("httpGet");
                String url =
                        pod.url(probe.get("port").asText()) + probe.get("path").asText();
                await().atMost(Program.PATIENCE)
                        .pollInterval(Duration.ofMillis(500))
                        .until(() -> {
                            assertThat(pod.program().process().isAlive())
                                    .as(pod.program()::output)
                                    .isTrue();
                            return curl(url).exitCode() == 0;
                        });
            }
        }
    }

    private Pod start(String name, JsonNode spec) throws IOException {
        String address = "127.0.7." + (pods.size() + 1);
        Path root = folder.resolve(address);
        JsonNode container = spec.at("/containers/0");
        Map<String, String> mounts = new HashMap<>();
        container
                .get("volumeMounts")
                .forEach(mount -> mounts.put(
                        mount.get("name").asText(), mount.get("mountPath").asText()));
        for (JsonNode volume : spec.get("volumes")) {
            Path mount = Files.createDirectories(
                    Path.of(root + mounts.get(volume.get("name").asText())));
            Map<String, byte[]> data =
                    secrets.get(volume.at("/secret/secretName").asText());
            for (String key : volume.get("secret").has("items") ? volume.findValuesAsText("key") : data.keySet()) {
                Files.write(mount.resolve(key), data.get(key));
            }
        }
        UnaryOperator<String> inPod =
                text -> text.replace("/etc/keyward", root + "/etc/keyward").replace("$(POD_NAME)", name);
        Map<String, String> variables = new HashMap<>(Map.of(
                "KEYWARD_DATA_DIR", root + mounts.get("data"),
                "KEYWARD_BIND", address,
                "KEYWARD_KAFKA_PORT", "" + FreePorts.pair()));
        container
                .get("env")
                .forEach(variable -> variables.put(
                        variable.get("name").asText(),
                        inPod.apply(variable.path("value").asText(name))));
        String[] arguments = container
                .get("args")
                .valueStream()
                .map(JsonNode::asText)
                .map(inPod)
                .toArray(String[]::new);
        return new Pod(address, container, variables, jar.start(variables, arguments));
    }

    private Run curl(String... arguments) {
        List<String> all = new ArrayList<>(curlFlags);
        all.addAll(List.of(arguments));
        return jar.curl(all.toArray(String[]::new));
    }

    private String proxy() {
        return "proxy.upstreams={" + CopiedJar.url(api.getAddress().getPort()) + "}";
    }

    private byte[] bytes(String file) throws IOException {
        return Files.readAllBytes(folder.resolve(file));
    }
}
