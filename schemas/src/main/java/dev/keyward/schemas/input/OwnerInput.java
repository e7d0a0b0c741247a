package dev.keyward.schemas.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import java.util.List;

/** Reads an owner's name and settings from a request. */
public final class OwnerInput {
    public static final int MAX_NAME_CHARACTERS = 255;

    private OwnerInput() {}

    public static String name(Value value) {
        return value.text(MAX_NAME_CHARACTERS);
    }

    /** A merge patch over {@link OwnerSettings}, in which every value is valid and in its stored form. The owner keeps a denial that it has, though the space has dropped the scope. */
    public static ObjectNode patch(JsonNode body, OwnerSettings current, Space space) {
        Fields fields = Fields.of(body, "enabled", "deniedScopes", "limits", "meta");
        ScopeRules rules = new ScopeRules(space);
        return new Patch(fields)
                .take("enabled", () -> fields.orNull("enabled", Value::bool))
                .take(
                        "deniedScopes",
                        () -> fields.optional("deniedScopes")
                                .map(value -> rules.readPatterns(value, current.deniedScopes()))
                                .orElse(List.of()))
                .take("limits", () -> fields.orNull("limits", RateLimit::readList))
                .takeMeta()
                .json();
    }
}
