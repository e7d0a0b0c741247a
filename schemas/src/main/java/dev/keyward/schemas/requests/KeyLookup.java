package dev.keyward.schemas.requests;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.Secret;

/** Asks which key has or had a secret. */
public record KeyLookup(String key) {
    public static KeyLookup read(JsonNode body) {
        return new KeyLookup(text(InputObject.of(body, KeyLookup.class).required("key")));
    }

    /** The secret, which is refused if it is empty or too long. */
    public Secret secret() {
        return Secret.of(text(InputValue.of("key", key)));
    }

    @Override
    public String toString() {
        return "KeyLookup[hidden]";
    }

    private static String text(InputValue key) {
        return key.text(Secret.MAX_CHARACTERS);
    }
}
