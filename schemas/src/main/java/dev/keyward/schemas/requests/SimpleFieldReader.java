package dev.keyward.schemas.requests;

import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.MetaLimits;
import dev.keyward.schemas.keys.IpRanges;
import org.jspecify.annotations.Nullable;

/** Reads the kinds of setting whose validity depends neither on the space nor on the present value. */
final class SimpleFieldReader {
    private SimpleFieldReader() {}

    /** The value in its stored form; null if there is none. */
    static @Nullable Object read(Field field, InputObject fields) {
        int maxCharacters = field.maxCharacters();
        String name = field.json();
        return switch (field.kind()) {
            case NAME -> notBlank(fields.required(name), maxCharacters);
            case TEXT ->
                fields.optional(name)
                        .filter(value -> !"".equals(value.json().textValue()))
                        .map(value -> value.text(maxCharacters))
                        .orElse(null);
            case SWITCH -> fields.orNull(name, InputValue::bool);
            case ADDRESSES -> fields.orNull(name, IpRanges::readAllowList);
            case DAY_OF_MONTH -> fields.orNull(name, value -> value.integer(1, 31));
            case META -> fields.orNull(name, MetaLimits::read);
            case SCOPES, PRESET, EXPIRY, PLAN, LIMITS ->
                throw new IllegalArgumentException(name + " is read against the space");
        };
    }

    private static String notBlank(InputValue value, int maxCharacters) {
        String text = value.text(maxCharacters);
        if (text.isBlank()) {
            throw value.invalid("must have more than white space.");
        }
        return text;
    }
}
