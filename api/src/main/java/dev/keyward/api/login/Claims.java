package dev.keyward.api.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.keyward.schemas.input.OwnerInput;
import dev.keyward.schemas.spaces.Space;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a token's claims against a space's {@code login} section. */
final class Claims {

    /** An issuer whose clock is a little ahead must not hand out tokens that fail at first. Expiry has no such slack. */
    private static final long NOT_BEFORE_SLACK_MILLIS = 60_000;

    private Claims() {}

    /** Who the claims say the caller is; empty if they are not meant for this space, or not for now. */
    static Optional<Logins.Login> read(JWTClaimsSet claims, Space.Login rules, long nowMillis) {
        Map<String, Object> all = claims.getClaims();
        String owner = name(find(all, rules.ownerClaim()));
        if (owner == null
                || !rules.issuer().equals(claims.getIssuer())
                || (rules.audience() != null && !claims.getAudience().contains(rules.audience()))
                || claims.getExpirationTime() == null
                || nowMillis >= expiresAtMillis(claims)
                || (claims.getNotBeforeTime() != null
                        && claims.getNotBeforeTime().toInstant().toEpochMilli()
                                > nowMillis + NOT_BEFORE_SLACK_MILLIS)) {
            return Optional.empty();
        }
        Space.AdminClaim admin = rules.admin();
        return Optional.of(new Logins.Login(
                Objects.requireNonNullElse(claims.getSubject(), owner),
                owner,
                admin != null && holds(find(all, admin.claim()), admin.value())));
    }

    static long expiresAtMillis(JWTClaimsSet claims) {
        return claims.getExpirationTime().toInstant().toEpochMilli();
    }

    /** The claim of that very name, which may be a URL; else a path such as {@code realm_access.roles}. */
    private static @Nullable Object find(Map<?, ?> claims, String name) {
        int dot = name.indexOf('.');
        if (dot < 0 || claims.containsKey(name)) {
            return claims.get(name);
        }
        return claims.get(name.substring(0, dot)) instanceof Map<?, ?> inner
                ? find(inner, name.substring(dot + 1))
                : null;
    }

    private static @Nullable String name(@Nullable Object claim) {
        String text = claim instanceof String || claim instanceof Long ? claim.toString() : "";
        boolean fits = !text.isEmpty()
                && text.codePointCount(0, text.length()) <= OwnerInput.MAX_NAME_CHARACTERS
                && UTF_8.newEncoder().canEncode(text);
        return fits ? text : null;
    }

    private static boolean holds(@Nullable Object claim, JsonNode expected) {
        if (claim instanceof List<?> values) {
            return values.stream().anyMatch(value -> holds(value, expected));
        }
        if (claim instanceof Long number) {
            return expected.isIntegralNumber() && expected.bigIntegerValue().equals(BigInteger.valueOf(number));
        }
        return claim != null && claim.equals(expected.isBoolean() ? expected.booleanValue() : expected.textValue());
    }
}
