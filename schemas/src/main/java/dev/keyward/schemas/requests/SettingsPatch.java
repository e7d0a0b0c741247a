package dev.keyward.schemas.requests;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.input.InputObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Settings of a key or an owner as a caller gave them: a JSON merge patch, in which null clears. They are valid only
 * against a space, so {@link KeyInput} or {@link OwnerInput} judges them.
 */
public record SettingsPatch(@JsonValue JsonNode json) {
    public static SettingsPatch empty() {
        return new SettingsPatch(Json.object());
    }

    /** A copy that also sets the field, or clears it for null. */
    public SettingsPatch with(Field field, @Nullable Object value) {
        ObjectNode copy = Json.object();
        json.properties().forEach(entry -> copy.set(entry.getKey(), entry.getValue()));
        return new SettingsPatch(copy.set(field.json(), Json.tree(value)));
    }

    /** As {@link #with}, but null leaves the field as it is. */
    public SettingsPatch withGiven(Field field, @Nullable Object value) {
        return value == null ? this : with(field, value);
    }

    public boolean mentions(Field field) {
        return json.has(field.json());
    }

    public boolean isEmpty() {
        return json.isEmpty();
    }

    /** Refuses any field but these. */
    public InputObject fields(List<? extends Field> allowed) {
        return InputObject.of(json, Field.names(allowed));
    }
}
