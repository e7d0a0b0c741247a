package dev.keyward.schemas.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** One value of a caller's JSON, with its path. Each reader throws a {@link RefusedException} that names the path. */
public record Value(String path, JsonNode json) {
    private static final Pattern SECRET_LIKE = Pattern.compile("[A-Za-z0-9+/=_-]{24,}");

    /** A caller's text, fit to repeat in a message: cut short, and with anything that may be a secret left out. */
    public static String quotable(String text) {
        String masked = SECRET_LIKE.matcher(text).replaceAll(run -> run.group().substring(0, 6) + "...");
        return masked.codePoints()
                .limit(80)
                .map(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE ? '?' : c)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    /** A refusal of this value. {@code problem} continues a sentence that starts with the path. */
    public RefusedException invalid(String problem) {
        return Refusal.invalid(path, problem).exception();
    }

    /** Text of 1 to {@code maxCharacters} code points. */
    public String text(int maxCharacters) {
        if (!json.isTextual()) {
            throw invalid("must be text, in quotes.");
        }
        String text = json.textValue();
        int length = text.codePointCount(0, text.length());
        if (length == 0 || length > maxCharacters) {
            throw invalid("must have 1 to " + maxCharacters + " characters, and has " + length + ".");
        }
        requireWellFormed(text);
        return text;
    }

    /** Text that matches {@code pattern}, which {@code form} describes. */
    public String text(Pattern pattern, String form) {
        if (!json.isTextual() || !pattern.matcher(json.textValue()).matches()) {
            throw invalid("must be " + form + ".");
        }
        requireWellFormed(json.textValue());
        return json.textValue();
    }

    public String oneOf(List<String> choices) {
        if (!json.isTextual() || !choices.contains(json.textValue())) {
            throw invalid("must be one of: " + String.join(", ", choices) + ".");
        }
        return json.textValue();
    }

    public boolean bool() {
        if (!json.isBoolean()) {
            throw invalid("must be true or false, without quotes.");
        }
        return json.booleanValue();
    }

    public long integer(long min, long max) {
        if (!json.isIntegralNumber() || !json.canConvertToLong() || json.longValue() < min || json.longValue() > max) {
            throw invalid("must be a whole number from " + min + " to " + max + ".");
        }
        return json.longValue();
    }

    public <T> List<T> list(int maxItems, Function<Value, T> item) {
        if (!json.isArray()) {
            throw invalid("must be a list, in square brackets.");
        }
        if (json.size() > maxItems) {
            throw invalid("may have at most " + maxItems + " entries, and has " + json.size() + ".");
        }
        List<T> items = new ArrayList<>(json.size());
        for (int i = 0; i < json.size(); i++) {
            items.add(item.apply(new Value(path + "[" + i + "]", json.get(i))));
        }
        return List.copyOf(items);
    }

    /** An object with any fields. */
    public ObjectNode object() {
        if (!(json instanceof ObjectNode object)) {
            throw path.isEmpty()
                    ? new RefusedException(ErrorCode.INVALID_REQUEST, "The body must be an object, in braces.")
                    : invalid("must be an object, in braces.");
        }
        return object;
    }

    /** An object with no fields but the known ones. */
    public Fields fields(String... known) {
        return new Fields(path, object(), List.of(known));
    }

    /** Half a surrogate pair has no UTF-8 form, so two different texts would be stored as one. */
    void requireWellFormed(String text) {
        for (int at = 0; at < text.length(); ) {
            int character = text.codePointAt(at);
            if (Character.getType(character) == Character.SURROGATE) {
                throw invalid("holds half of a surrogate pair. Send valid Unicode.");
            }
            at += Character.charCount(character);
        }
    }
}
