package dev.keyward.schemas.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Redaction;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A caller's JSON object, whose field names have been checked. A field that is null reads as absent. */
public final class InputObject {
    private final String path;
    private final ObjectNode object;

    InputObject(String path, ObjectNode object, List<String> known) {
        this.path = path;
        this.object = object;
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            if (!known.contains(field.getKey())) {
                throw at(Redaction.quotable(field.getKey()))
                        .invalid("is not a known field. "
                                + (known.isEmpty() ? "None is taken." : "Known: " + String.join(", ", known) + "."));
            }
        }
    }

    /** A whole request body. */
    public static InputObject of(JsonNode body, String... known) {
        return of(body, List.of(known));
    }

    public static InputObject of(JsonNode body, List<String> known) {
        return new InputValue("", body).fields(known);
    }

    /** A whole request body, whose fields are the record's. */
    public static InputObject of(JsonNode body, Class<? extends Record> shape) {
        return new InputValue("", body).fieldsOf(shape);
    }

    /** Whether the field was sent, even as null, which in a patch clears it. */
    public boolean mentions(String name) {
        return object.has(name);
    }

    public InputValue required(String name) {
        return optional(name).orElseThrow(() -> at(name).invalid("is required."));
    }

    public Optional<InputValue> optional(String name) {
        return object.hasNonNull(name) ? Optional.of(at(name)) : Optional.empty();
    }

    public <T> @Nullable T orNull(String name, Function<InputValue, T> reader) {
        return optional(name).map(reader).orElse(null);
    }

    public boolean bool(String name, boolean fallback) {
        return optional(name).map(InputValue::bool).orElse(fallback);
    }

    /** Null where it has its default, so that a stored value keeps the format version that lacks the field. */
    public @Nullable Boolean boolUnless(String name, boolean fallback) {
        return bool(name, fallback) == fallback ? null : Boolean.valueOf(!fallback);
    }

    /** A nested object, which is empty when absent. */
    public InputObject section(String name, Class<? extends Record> shape) {
        return optional(name)
                .orElse(new InputValue(at(name).path(), Json.object()))
                .fieldsOf(shape);
    }

    /** The field, present or not. */
    public InputValue at(String name) {
        return new InputValue(path.isEmpty() ? name : path + "." + name, object.path(name));
    }

    /** The names of a record's components. This reflects, so a hot path keeps the list. */
    public static List<String> namesOf(Class<? extends Record> shape) {
        return Stream.of(shape.getRecordComponents())
                .map(RecordComponent::getName)
                .toList();
    }
}
