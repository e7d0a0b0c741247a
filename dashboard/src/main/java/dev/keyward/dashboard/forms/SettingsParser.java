package dev.keyward.dashboard.forms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a posted {@link SettingsForm} into the settings of a new key, or into a merge patch. */
public final class SettingsParser {
    private static final Pattern LIMIT = Pattern.compile(
            "(\\d{1,15}) per (?:(?:(?<units>\\d{1,7}) )?(?<unit>second|minute|hour|day)s?"
                    + "|(?:calendar )?(?<period>day|week|month))(?<sliding> sliding)?(?: for (?<scope>\\S+))?",
            Pattern.CASE_INSENSITIVE);
    private static final Map<String, Long> SECONDS =
            Map.of("second", 1L, "minute", 60L, "hour", 3_600L, "day", 86_400L);

    private SettingsParser() {}

    /** The scopes are always named, so that ticking none never falls back on the space's defaults. */
    public static SettingsPatch newKey(PostedForm form, List<KeyField> fields) {
        SettingsPatch settings = SettingsPatch.empty();
        for (Setting setting : Setting.of(fields, null)) {
            if (setting.is(FieldKind.SCOPES)
                    || !form.text(setting.field().json()).isEmpty()) {
                settings = settings.with(setting.field(), value(form, setting));
            }
        }
        return settings;
    }

    /**
     * Only what the user changed: a form shows an expiry without its time of day, and must not round it.
     *
     * @param current the key or the owner that the form showed
     */
    public static SettingsPatch changes(PostedForm form, List<? extends Field> fields, Record current) {
        SettingsPatch patch = SettingsPatch.empty();
        for (Setting setting : Setting.of(fields, current)) {
            if (isChanged(form, setting)) {
                patch = patch.with(setting.field(), value(form, setting));
            }
        }
        return patch;
    }

    public static Rotation rotation(PostedForm form) {
        return Rotation.read(Json.tree(Map.of("graceSeconds", numberIfOne(form.text("graceSeconds")))));
    }

    /** Other text stays, for the field's own reader to refuse. */
    private static Object numberIfOne(String text) {
        return text.matches("\\d{1,9}") ? Long.valueOf(text) : text;
    }

    private static boolean isChanged(PostedForm form, Setting shown) {
        String name = shown.field().json();
        return shown.is(FieldKind.SCOPES)
                ? !Set.copyOf(form.scopes(name)).equals(Set.copyOf(shown.words()))
                : form.has(name) && !isUntouched(form.text(name), shown.text());
    }

    /** A browser drops line breaks from a one-line field, and rewrites them in a text area. */
    private static boolean isUntouched(String sent, String shown) {
        return sent.equals(shown.replaceAll("[\\r\\n]", ""))
                || sent.lines().toList().equals(shown.lines().toList());
    }

    private static @Nullable Object value(PostedForm form, Setting shown) {
        String name = shown.field().json();
        String text = form.text(name);
        return switch (shown.field().kind()) {
            case NAME -> text;
            case TEXT, EXPIRY, PLAN -> text.isEmpty() ? null : text;
            case DAY_OF_MONTH -> text.isEmpty() ? null : numberIfOne(text);
            case SCOPES -> form.scopes(name);
            case ADDRESSES -> text.isBlank() ? null : form.words(name);
            case LIMITS -> limits(name, text.strip());
            case META -> difference(shown.meta(), meta(name, text));
            case SWITCH, PRESET -> throw new IllegalArgumentException(name + " has no input");
        };
    }

    /** Reads limits as a form shows them. */
    public static JsonNode limits(String name, String text) {
        if (text.isEmpty() || text.equalsIgnoreCase("unlimited")) {
            return Json.tree(text.isEmpty() ? null : List.of());
        }
        return Json.tree(Stream.of(text.split(",", -1))
                .map(part -> limit(name, part.strip()))
                .toList());
    }

    private static ObjectNode limit(String name, String text) {
        Matcher parts = LIMIT.matcher(text);
        if (!parts.matches()) {
            throw Refusal.invalid(
                            name,
                            "must read like 60 per minute, 5000 per 7 days, 1000 per calendar month, 10 per second sliding, 50 per calendar day for reports:write. Or write unlimited, or leave it empty for the space's own.")
                    .exception();
        }
        ObjectNode limit = Json.object().put("limit", Long.parseLong(parts.group(1)));
        if (parts.group("period") != null) {
            limit.put("per", parts.group("period").toLowerCase(Locale.ROOT));
        } else {
            long units = parts.group("units") == null ? 1 : Long.parseLong(parts.group("units"));
            limit.put(
                    "windowSeconds",
                    units * requireNonNull(SECONDS.get(parts.group("unit").toLowerCase(Locale.ROOT))));
        }
        if (parts.group("sliding") != null) {
            limit.put("sliding", true);
        }
        return parts.group("scope") == null ? limit : limit.put("scope", parts.group("scope"));
    }

    private static JsonNode meta(String name, String text) {
        try {
            return Document.parse(text.getBytes(UTF_8), null);
        } catch (RefusedException e) {
            throw Refusal.invalid(
                            name,
                            "must be a JSON object, such as {\"plan\": \"pro\"}. Check its quotes, commas and brackets.")
                    .exception();
        }
    }

    /** The merge patch that turns one value into the other. */
    private static JsonNode difference(JsonNode before, JsonNode after) {
        if (!before.isObject() || !after.isObject()) {
            return after;
        }
        ObjectNode patch = Json.object();
        before.properties().stream()
                .filter(field -> !after.has(field.getKey()))
                .forEach(field -> patch.putNull(field.getKey()));
        after.properties().stream()
                .filter(field -> !field.getValue().equals(before.get(field.getKey())))
                .forEach(field -> patch.set(field.getKey(), difference(before.path(field.getKey()), field.getValue())));
        return patch;
    }
}
