package dev.keyward.api.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the form for a key's or an owner's settings into the body of a create, or into a merge patch. */
final class SettingsForm {
    private static final Pattern LIMIT = Pattern.compile("(\\d{1,15}) per (?:(\\d{1,7}) )?(second|minute|hour|day)s?");
    private static final Map<String, Long> SECONDS =
            Map.of("second", 1L, "minute", 60L, "hour", 3_600L, "day", 86_400L);

    private SettingsForm() {}

    /** The scopes are always named, so that ticking none never falls back on the space's defaults. */
    static ObjectNode creation(Form form, String... fields) {
        ObjectNode body = Json.object().set("scopes", Json.tree(form.scopes("scopes")));
        Stream.of(fields).filter(name -> !form.text(name).isEmpty()).forEach(name -> body.set(name, value(form, name)));
        return body;
    }

    /**
     * Only what the user changed: a form shows an expiry without its time of day, and must not round it.
     *
     * @param shown the text that the form showed in each field
     */
    static ObjectNode patch(Form form, Map<String, String> shown, JsonNode current, String scopesField) {
        ObjectNode patch = Json.object();
        shown.forEach((name, text) -> {
            if (form.has(name) && !isUntouched(form.text(name), text)) {
                JsonNode value = value(form, name);
                patch.set(name, name.equals("meta") ? difference(current.path("meta"), value) : value);
            }
        });
        List<String> scopes = form.scopes(scopesField);
        if (!Set.copyOf(scopes)
                .equals(current.path(scopesField)
                        .valueStream()
                        .map(JsonNode::asText)
                        .collect(Collectors.toSet()))) {
            patch.set(scopesField, Json.tree(scopes));
        }
        return patch;
    }

    static ObjectNode rotation(Form form) {
        String seconds = form.text("graceSeconds");
        return Json.object()
                .set("graceSeconds", Json.tree(seconds.matches("\\d{1,9}") ? (Object) Long.valueOf(seconds) : seconds));
    }

    /** A browser drops line breaks from a one-line field, and rewrites them in a text area. */
    private static boolean isUntouched(String sent, String shown) {
        return sent.equals(shown.replaceAll("[\\r\\n]", ""))
                || sent.lines().toList().equals(shown.lines().toList());
    }

    private static JsonNode value(Form form, String name) {
        String text = form.text(name);
        return switch (name) {
            case "owner", "name" -> Json.tree(text);
            case "allowedIps" -> Json.tree(text.isBlank() ? null : form.words(name));
            case "limits" -> limits(text.strip().toLowerCase(Locale.ROOT));
            case "meta" -> meta(text);
            default -> Json.tree(text.isEmpty() ? null : text);
        };
    }

    private static JsonNode limits(String text) {
        if (text.isEmpty() || text.equals("unlimited")) {
            return Json.tree(text.isEmpty() ? null : List.of());
        }
        return Json.tree(
                Stream.of(text.split(",", -1)).map(part -> limit(part.strip())).toList());
    }

    private static ObjectNode limit(String text) {
        Matcher parts = LIMIT.matcher(text);
        if (!parts.matches()) {
            throw Refusal.invalid(
                            "limits",
                            "must read like 60 per minute, 5000 per 7 days. Or write unlimited, or leave it empty for the space's own.")
                    .exception();
        }
        long units = parts.group(2) == null ? 1 : Long.parseLong(parts.group(2));
        return Json.object()
                .put("limit", Long.parseLong(parts.group(1)))
                .put("windowSeconds", units * requireNonNull(SECONDS.get(parts.group(3))));
    }

    private static JsonNode meta(String text) {
        try {
            return Document.parse(text.getBytes(UTF_8), null);
        } catch (RefusedException e) {
            throw Refusal.invalid(
                            "meta",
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
