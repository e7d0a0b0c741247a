package dev.keyward.schemas.tokens;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.keyward.schemas.codec.Since;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A space's signing keys.
 *
 * @param current signs tokens
 * @param next is published before it signs, so that whoever caches the key set knows it by the next rotation
 * @param retired signed tokens that may still live
 */
@Since(2)
public record SigningKeys(SigningKeyPair current, SigningKeyPair next, List<SigningKeyPair> retired) {
    /** Why they changed. */
    public enum Cause {
        CREATED,
        ROTATED,
        RESEALED;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public List<SigningKeyPair> all() {
        return Stream.concat(Stream.of(current, next), retired.stream()).toList();
    }

    public SigningKeys withoutPrivateKeys() {
        return new SigningKeys(
                current.sealedAs(null),
                next.sealedAs(null),
                retired.stream().map(key -> key.sealedAs(null)).toList());
    }
}
