package dev.keyward.schemas.spaces;

import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;

/** Reads {@code tokens}. */
final class TokensSection {
    private static final int DEFAULT_LIFETIME_SECONDS = 900;
    private static final int MAX_AUDIENCE_CHARACTERS = 255;

    private TokensSection() {}

    static Space.Tokens read(String spaceId, InputValue section) {
        if (spaceId.equals(Space.ADMIN)) {
            throw section.invalid("cannot be set on the space of admin keys.");
        }
        InputObject fields = section.fieldsOf(Space.Tokens.class);
        return new Space.Tokens(
                fields.required("audience").text(MAX_AUDIENCE_CHARACTERS),
                fields.optional("lifetimeSeconds")
                        .map(value -> (int) value.integer(1, Space.Tokens.MAX_LIFETIME_SECONDS))
                        .orElse(DEFAULT_LIFETIME_SECONDS),
                fields.optional("typ")
                        .map(value -> value.oneOf(Space.Tokens.TYPES))
                        .orElse(Space.Tokens.TYPES.get(0)));
    }
}
