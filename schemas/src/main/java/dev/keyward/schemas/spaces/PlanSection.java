package dev.keyward.schemas.spaces;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a space file's {@code plans} and {@code timeZone}, and the names of plans. */
public final class PlanSection {
    private static final int MAX_PLANS = 100;

    /** It goes into a header as it is. */
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,62}");

    private PlanSection() {}

    /** Reads the name of one of these plans. */
    public static String readName(InputValue value, List<String> plans) {
        if (plans.isEmpty()) {
            throw value.invalid("cannot be set: this space has no plans. Add 'plans' to its file first.");
        }
        return value.oneOf(plans);
    }

    /** Null if there are none. */
    static @Nullable Map<String, Space.Plan> plans(InputObject file, ScopeRules rules) {
        InputValue section = file.optional("plans").orElse(null);
        if (section == null || section.object().isEmpty()) {
            return null;
        } else if (section.object().size() > MAX_PLANS) {
            throw section.invalid("may have at most " + MAX_PLANS + " entries.");
        }
        Map<String, Space.Plan> plans = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : section.object().properties()) {
            String path = section.path() + "." + Redaction.quotable(entry.getKey());
            String name = InputValue.of(path, entry.getKey())
                    .text(NAME, "named with 1 to 63 letters, digits, _, . or -, starting with a letter or digit");
            plans.put(name, plan(new InputValue(path, entry.getValue()).fieldsOf(Space.Plan.class), rules));
        }
        return plans;
    }

    static @Nullable String defaultPlan(InputObject owners, @Nullable Map<String, Space.Plan> plans) {
        return owners.orNull(
                "defaultPlan", value -> readName(value, plans == null ? List.of() : List.copyOf(plans.keySet())));
    }

    static String timeZone(InputValue value) {
        String zone = value.text(100);
        if (!ZoneId.getAvailableZoneIds().contains(zone)) {
            throw value.invalid("must be the name of a time zone, such as Europe/Berlin or UTC.");
        }
        return zone;
    }

    private static Space.Plan plan(InputObject fields, ScopeRules rules) {
        return new Space.Plan(
                fields.orNull("scopes", rules::readPatterns),
                fields.orNull("maxKeys", value -> (int) value.integer(1, SpaceFile.MAX_KEYS_PER_OWNER)),
                fields.orNull("limits", rules::readLimits));
    }
}
