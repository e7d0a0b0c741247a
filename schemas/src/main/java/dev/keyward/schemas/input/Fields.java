package dev.keyward.schemas.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A caller's JSON object, whose field names have been checked. A field that is null reads as absent. */
public final class Fields {
    private final String path;
    private final ObjectNode object;

    Fields(String path, ObjectNode object, List<String> known) {
        this.path = path;
        this.object = object;
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            if (!known.contains(field.getKey())) {
                throw at(Value.quotable(field.getKey()))
                        .invalid("is not a known field. "
                                + (known.isEmpty() ? "None is taken." : "Known: " + String.join(", ", known) + "."));
            }
        }
    }

    /** A whole request body. */
    public static Fields of(JsonNode body, String... known) {
        return new Value("", body).fields(known);
    }

    /** Whether the field was sent, even as null, which in a patch clears it. */
    boolean mentions(String name) {
        return object.has(name);
    }

    public Value required(String name) {
        return optional(name).orElseThrow(() -> at(name).invalid("is required."));
    }

    public Optional<Value> optional(String name) {
        return object.hasNonNull(name) ? Optional.of(at(name)) : Optional.empty();
    }

    public <T> @Nullable T orNull(String name, Function<Value, T> reader) {
        return optional(name).map(reader).orElse(null);
    }

    public boolean bool(String name, boolean fallback) {
        return optional(name).map(Value::bool).orElse(fallback);
    }

    /** A nested object, which is empty when absent. */
    public Fields section(String name, String... known) {
        return optional(name).orElse(new Value(at(name).path(), Json.object())).fields(known);
    }

    /** The field, present or not. */
    public Value at(String name) {
        return new Value(path.isEmpty() ? name : path + "." + name, object.path(name));
    }
}
