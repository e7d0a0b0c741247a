package dev.keyward.dashboard.reference;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.codec.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The API reference, read from the OpenAPI file. */
public final class ReferencePage {
    private final JsonNode document;

    public ReferencePage(JsonNode document) {
        this.document = document;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(PageRoute.get(
                "/reference",
                visit -> Response.page("reference/routes", visit.frame("API reference", "API reference"))
                        .with("reference", read())));
    }

    private ApiReference read() {
        return new ApiReference(
                document.at("/info/version").asText(),
                document.path("tags")
                        .valueStream()
                        .map(tag -> new ApiReference.Group(
                                tag.path("name").asText(),
                                tag.path("description").asText(),
                                operations(tag.path("name").asText())))
                        .toList());
    }

    private List<ApiReference.Operation> operations(String tag) {
        return document.path("paths").properties().stream()
                .flatMap(path -> path.getValue().properties().stream()
                        .filter(method ->
                                method.getValue().at("/tags/0").asText().equals(tag))
                        .map(method -> operation(method.getKey(), path.getKey(), path.getValue(), method.getValue())))
                .toList();
    }

    private ApiReference.Operation operation(String method, String path, JsonNode shared, JsonNode own) {
        List<ApiReference.Field> parameters = Stream.concat(
                        shared.path("parameters").valueStream(),
                        own.path("parameters").valueStream())
                .map(this::resolved)
                .map(one -> new ApiReference.Field(
                        one.path("name").asText(),
                        type(one.path("schema")) + ", in the " + one.path("in").asText(),
                        one.path("required").asBoolean(),
                        one.path("description").asText()))
                .toList();
        List<ApiReference.Body> bodies = new ArrayList<>();
        if (own.has("requestBody")) {
            bodies.add(body("Request body", resolved(own.get("requestBody")), true));
        }
        own.path("responses")
                .properties()
                .forEach(answer -> bodies.add(body(
                        "Answer " + answer.getKey(),
                        resolved(answer.getValue()),
                        answer.getKey().startsWith("2"))));
        return new ApiReference.Operation(
                own.path("operationId").asText(),
                method.toUpperCase(Locale.ROOT),
                path,
                own.path("summary").asText(),
                own.path("description").asText(),
                parameters,
                bodies);
    }

    /** Every route refuses in the same shape, which the page shows once. */
    private ApiReference.Body body(String title, JsonNode body, boolean inFull) {
        JsonNode content =
                inFull ? body.at("/content/application~1json") : Json.mapper().missingNode();
        return new ApiReference.Body(
                title,
                body.path("description").asText(),
                fields(content.path("schema")),
                content.has("example") ? Formats.json(content.get("example")) : null);
    }

    private List<ApiReference.Field> fields(JsonNode reference) {
        JsonNode schema = resolved(reference);
        Set<String> required =
                schema.path("required").valueStream().map(JsonNode::asText).collect(Collectors.toSet());
        return Stream.concat(
                        schema.path("allOf").valueStream().flatMap(part -> fields(part).stream()),
                        schema.path("properties").properties().stream()
                                .map(field -> new ApiReference.Field(
                                        field.getKey(),
                                        type(field.getValue()),
                                        required.contains(field.getKey()),
                                        field.getValue()
                                                .path("description")
                                                .asText(resolved(field.getValue())
                                                        .path("description")
                                                        .asText()))))
                .toList();
    }

    private String type(JsonNode reference) {
        JsonNode schema = resolved(reference);
        JsonNode choices = schema.has("enum") ? schema.get("enum") : schema.path("type");
        return choices.isArray()
                ? choices.valueStream().map(JsonNode::asText).collect(Collectors.joining(" | "))
                : choices.asText("object");
    }

    private JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? resolved(document.at(node.get("$ref").asText().substring(1))) : node;
    }
}
