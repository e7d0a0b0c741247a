package dev.keyward.api.calls;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.Digest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A caller's name for a write, and the fingerprint by which a repeat is told from another request under that name. */
public record IdempotencyKey(Digest key, Digest fingerprint) {
    private static final int MAX_CHARACTERS = 255;

    /** Two requests are the same if they have the same actor, and the parts of {@code request} give the same JSON. The order of a tree's fields does not count. */
    public static IdempotencyKey of(String key, Actor actor, List<?> request) {
        String valid = InputValue.of("Idempotency-Key", key).text(MAX_CHARACTERS);
        List<Object> parts = new ArrayList<>(List.of(actor.kind(), actor.id()));
        request.forEach(part -> parts.add(part instanceof JsonNode json ? sorted(json) : part));
        return new IdempotencyKey(Digest.of(valid.getBytes(UTF_8)), Digest.of(Json.bytes(parts)));
    }

    private static Object sorted(JsonNode node) {
        if (!node.isObject()) {
            return node.isArray()
                    ? node.valueStream().map(IdempotencyKey::sorted).toList()
                    : node;
        }
        Map<String, Object> fields = new TreeMap<>();
        node.properties().forEach(field -> fields.put(field.getKey(), sorted(field.getValue())));
        return fields;
    }
}
