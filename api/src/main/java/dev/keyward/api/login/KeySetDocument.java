package dev.keyward.api.login;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.keyward.schemas.errors.RefusedException;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads what a {@code jwksUrl} answers: a JSON Web Key Set, or a map from key id to PEM as Firebase publishes. */
final class KeySetDocument {
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private KeySetDocument() {}

    /** The usable keys. Each entry is read by itself, so that one which is broken or unknown costs no other. */
    static List<SigningKey> read(String text) throws ParseException {
        Map<String, Object> document =
                JSONObjectUtils.parse(text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text);
        if (document.get("keys") instanceof List<?> entries) {
            return entries.stream().flatMap(entry -> ofJwk(entry).stream()).toList();
        }
        // An error in JSON must not pass for a set from which every key has been withdrawn.
        if (document.values().stream().noneMatch(value -> value instanceof String pem && pem.contains("-----BEGIN "))) {
            throw new ParseException("It has neither 'keys' nor PEM.", 0);
        }
        return document.entrySet().stream()
                .flatMap(entry -> ofPem(entry.getKey(), entry.getValue()).stream())
                .toList();
    }

    @SuppressWarnings("unchecked") // The names in JSON are text.
    private static Optional<SigningKey> ofJwk(@Nullable Object entry) {
        try {
            return entry instanceof Map<?, ?> fields
                    ? SigningKey.ofJwk(JWK.parse((Map<String, Object>) fields))
                    : Optional.empty();
        } catch (ParseException | RuntimeException broken) {
            return Optional.empty();
        }
    }

    private static Optional<SigningKey> ofPem(String id, @Nullable Object entry) {
        try {
            return entry instanceof String pem
                    ? Optional.of(SigningKey.ofPem(pem).named(id))
                    : Optional.empty();
        } catch (RefusedException broken) {
            return Optional.empty();
        }
    }
}
