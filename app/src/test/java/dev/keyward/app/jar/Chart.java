package dev.keyward.app.jar;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Run;
import dev.keyward.app.testing.Installed;
import dev.keyward.schemas.codec.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.yaml.snakeyaml.Yaml;

/** The chart in deploy/, as the machine's Helm sees it. It knows of no cluster but the one in the folder's kubeconfig. */
record Chart(Path folder) {
    static final String PATH =
            Path.of("../deploy/keyward").toAbsolutePath().normalize().toString();

    /** Each form, with every option that it can take. */
    static final Map<String, String> FORMS = Map.of(
            "one-pod",
            "proxy.upstreams={http://api:3000},serviceMonitor.enabled=true,publicUrl=https://keys.example.com",
            "roles-apart",
            "kafka.address=kafka:9092,kafka.existingSecret=kafka,tls.existingSecret=tls,secrets.checkToken=true,"
                    + "proxy.upstreams={http://api:3000},serviceMonitor.enabled=true,pods.storage.className=fast",
            "verifiers",
            "kafka.address=kafka:9092,verifiersOnly=true,region=eu,verifier.replicas=3");

    Run helm(String... arguments) {
        return run("helm", arguments);
    }

    Run run(String program, String... arguments) {
        List<String> command = new ArrayList<>(List.of(Installed.program(program)));
        command.addAll(List.of(arguments));
        Map<String, String> variables = Map.of(
                "HOME",
                folder.toString(),
                "KUBECONFIG",
                folder.resolve("kubeconfig").toString());
        return Program.start(folder, variables, command).finish("");
    }

    /** The objects of a release named keyward. */
    List<JsonNode> render(String values) {
        String yaml =
                helm("template", "keyward", PATH, "--set", values).succeeded().out();
        return StreamSupport.stream(new Yaml().loadAll(yaml).spliterator(), false)
                .<JsonNode>map(Json::tree)
                .toList();
    }

    static List<JsonNode> ofKind(String kind, List<JsonNode> objects) {
        return objects.stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .toList();
    }
}
