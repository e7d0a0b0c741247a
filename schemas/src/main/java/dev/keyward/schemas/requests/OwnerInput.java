package dev.keyward.schemas.requests;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.PlanSection;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import java.util.List;

/** Reads an owner's name and settings from a request. */
public final class OwnerInput {
    public static final int MAX_NAME_CHARACTERS = 255;

    private OwnerInput() {}

    public static String name(InputValue value) {
        return value.text(MAX_NAME_CHARACTERS);
    }

    /**
     * A merge patch over {@link OwnerSettings}, in which every value is valid and in its stored form. The owner keeps a
     * denial or an opt-in that it has, though the space has dropped the scope.
     */
    public static ObjectNode patch(SettingsPatch asked, OwnerSettings current, Space space) {
        InputObject fields = asked.fields(OwnerField.all());
        ObjectNode patch = Json.object();
        for (OwnerField field : OwnerField.all()) {
            if (fields.mentions(field.json())) {
                Object value = switch (field) {
                    case DENIED_SCOPES ->
                        fields.optional(field.json())
                                .map(denied -> new ScopeRules(space).readPatterns(denied, current.deniedScopes()))
                                .orElse(List.of());
                    case OPT_IN_SCOPES ->
                        fields.optional(field.json())
                                .map(names -> new ScopeRules(space).readNames(names, current.optedIn()))
                                .filter(names -> !names.isEmpty())
                                .orElse(null);
                    case PLAN -> fields.orNull(field.json(), name -> PlanSection.readName(name, space.planNames()));
                    case LIMITS -> fields.orNull(field.json(), new ScopeRules(space)::readLimits);
                    default -> SimpleFieldReader.read(field, fields);
                };
                patch.set(field.json(), Json.tree(value));
            }
        }
        return patch;
    }
}
