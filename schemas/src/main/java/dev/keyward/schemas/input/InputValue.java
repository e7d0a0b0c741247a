package dev.keyward.schemas.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One value of a caller's JSON, with its path. Each reader throws a {@link RefusedException} that names the path. */
public record InputValue(String path, JsonNode json) {

    /** A value that came outside a body, as in a path, a header or a form. */
    public static InputValue of(String path, @Nullable Object value) {
        return new InputValue(path, Json.tree(value));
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

    /** The constant whose label this is. */
    public <E extends Enum<E>> E oneOf(E[] constants, Function<E, String> label) {
        List<String> labels = Stream.of(constants).map(label).toList();
        return constants[labels.indexOf(oneOf(labels))];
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

    public <T> List<T> list(int maxItems, Function<InputValue, T> item) {
        if (!json.isArray()) {
            throw invalid("must be a list, in square brackets.");
        }
        if (json.size() > maxItems) {
            throw invalid("may have at most " + maxItems + " entries, and has " + json.size() + ".");
        }
        List<T> items = new ArrayList<>(json.size());
        for (int i = 0; i < json.size(); i++) {
            items.add(item.apply(new InputValue(path + "[" + i + "]", json.get(i))));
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
    public InputObject fields(String... known) {
        return fields(List.of(known));
    }

    public InputObject fields(List<String> known) {
        return new InputObject(path, object(), known);
    }

    /** An object with no fields but the components of the record that it will become. */
    public InputObject fieldsOf(Class<? extends Record> shape) {
        return fields(InputObject.namesOf(shape));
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
