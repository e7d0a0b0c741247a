package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.util.Map;

/**
 * A key with its new secret, which is shown this once.
 *
 * @param secretField the secret's name in JSON: {@code key}, unless a space gives its end users another
 */
public record IssuedKey(
        @JsonUnwrapped KeyAnswer key,
        @JsonIgnore String secret,
        @JsonIgnore String secretField) {
    public static final String ADMINS_SECRET_FIELD = "key";

    /** Reads an administrator's answer. */
    public static IssuedKey read(JsonNode body) {
        return new IssuedKey(
                Json.read(body, KeyAnswer.class),
                Json.read(body.path(ADMINS_SECRET_FIELD), String.class),
                ADMINS_SECRET_FIELD);
    }

    @JsonAnyGetter
    Map<String, String> namedSecret() {
        return Map.of(secretField, secret);
    }

    @Override
    public String toString() {
        return "IssuedKey[" + key.id() + "]";
    }
}
