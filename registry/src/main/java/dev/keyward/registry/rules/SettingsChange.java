package dev.keyward.registry.rules;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.input.MetaLimits;
import java.util.Optional;

/** The top-level settings in which two states differ, each whole. Null stands for one that is not set. */
record SettingsChange(ObjectNode changes, ObjectNode previous) {
    /** What a merge patch does to the settings of a key or an owner. */
    static SettingsChange of(Object settings, ObjectNode patch) {
        ObjectNode before = Json.objectOf(settings);
        ObjectNode after = Json.merge(before, patch);
        after.putIfAbsent("meta", Json.object());
        SettingsChange change = new SettingsChange(Json.object(), Json.object());
        patch.fieldNames().forEachRemaining(name -> {
            if (!before.path(name).equals(after.path(name))) {
                change.changes.set(name, after.get(name));
                change.previous.set(name, before.get(name));
            }
        });
        return change;
    }

    static <T> T apply(T settings, ObjectNode changes, Class<T> type) {
        JsonNode changed = Json.objectOf(settings).setAll(changes);
        return Json.read(changed, type);
    }

    Optional<Refusal> refusal() {
        return changes.get("meta") instanceof ObjectNode meta ? MetaLimits.refuseSize("meta", meta) : Optional.empty();
    }
}
