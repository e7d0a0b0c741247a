package dev.keyward.app.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Envoy's ext_authz at the protocol level. It takes its paths and header lists from the shipped file, and asks Keyward
 * as Envoy does. Envoy is not run.
 */
final class EnvoyReplay {
    private static final String CLIENT = "127.0.0.1";

    private EnvoyReplay() {}

    static Gateway.Front of(Gateway.Settings settings, int apiPort) throws IOException {
        JsonNode manager = shipped(settings).at("/static_resources/listeners/0/filter_chains/0/filters/0/typed_config");
        assertThat(manager.get("use_remote_address").asBoolean()).isTrue();
        JsonNode filter = manager.at("/http_filters/0/typed_config");
        String prefix = filter.at("/http_service/path_prefix").asText();
        Predicate<String> toKeyward = matching(filter.at("/allowed_headers/patterns"));
        Predicate<String> toApi =
                matching(filter.at("/http_service/authorization_response/allowed_upstream_headers/patterns"));
        Predicate<String> toMetadata =
                matching(filter.at("/http_service/authorization_response/dynamic_metadata_from_headers/patterns"));
        JsonNode toClient = manager.at("/route_config/virtual_hosts/0/routes/1/response_headers_to_add");
        List<String> upgrades = manager.path("upgrade_configs").findValuesAsText("upgrade_type");
        return request -> {
            if (request.has("Upgrade") && !upgrades.contains("websocket")) {
                return new Response(403, Map.of(), "");
            }
            Request question = new Request(request.method(), prefix + request.target(), request.headers(), "")
                    .keeping(name -> !name.equals("x-forwarded-proto"))
                    .header("x-forwarded-proto", "http")
                    .header("x-forwarded-for", CLIENT)
                    .keeping(toKeyward);
            Response answer = withToken(joined(question), settings)
                    .header("content-length", "0")
                    .sendTo(settings.checkPort());
            if (answer.status() != 200) {
                return answer;
            }
            Response response = overwritten(request, answer, toApi).sendTo(apiPort);
            toClient.forEach(added -> add(response, added, headersOf(answer, toMetadata)));
            return response;
        };
    }

    /** An empty value changes nothing, and any other is appended unless the file says otherwise. */
    private static void add(Response response, JsonNode added, Map<String, String> metadata) {
        String value = metadata.get(added.at("/header/value")
                .asText()
                .replaceFirst("^%DYNAMIC_METADATA\\(envoy.filters.http.ext_authz:(.+)\\)%$", "$1"));
        String action = added.path("append_action").asText();
        if (value != null) {
            response.headers().merge(added.at("/header/key").asText(), value, (own, ours) -> switch (action) {
                case "OVERWRITE_IF_EXISTS_OR_ADD" -> ours;
                case "ADD_IF_ABSENT" -> own;
                default -> own + ", " + ours;
            });
        }
    }

    /** Envoy sends a repeated header once, with commas between its values. */
    private static Request joined(Request request) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        request.headers()
                .forEach(header ->
                        headers.merge(header.getKey(), header.getValue(), (first, second) -> first + "," + second));
        return new Request(request.method(), request.target(), List.copyOf(headers.entrySet()), "");
    }

    /** The client's own value stays wherever the answer has none. */
    private static Request overwritten(Request request, Response answer, Predicate<String> copied) {
        Map<String, String> headers = headersOf(answer, copied);
        Request result = request.keeping(name -> !headers.containsKey(name));
        for (Map.Entry<String, String> header : headers.entrySet()) {
            result = result.header(header.getKey(), header.getValue());
        }
        return result;
    }

    private static Map<String, String> headersOf(Response answer, Predicate<String> wanted) {
        Map<String, String> headers = new HashMap<>();
        answer.headers().forEach((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), value));
        headers.keySet().removeIf(wanted.negate());
        return headers;
    }

    private static Request withToken(Request question, Gateway.Settings settings) {
        return settings.checkToken() == null ? question : question.header("Keyward-Token", settings.checkToken());
    }

    private static Predicate<String> matching(JsonNode patterns) {
        assertThat(patterns).isNotEmpty();
        return name -> patterns.valueStream()
                .anyMatch(pattern -> pattern.has("prefix")
                        ? name.startsWith(pattern.get("prefix").asText())
                        : name.equalsIgnoreCase(pattern.get("exact").asText()));
    }

    private static JsonNode shipped(Gateway.Settings settings) throws IOException {
        String text = Files.readString(Gateway.EXAMPLES.resolve("gateways/envoy.yaml"));
        return new YAMLMapper().readTree(text.replace("/default/", "/" + settings.space() + "/"));
    }
}
