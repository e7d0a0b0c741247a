package dev.keyward.api.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.keyward.api.login.LoginOutcome.Cause;
import dev.keyward.api.login.LoginOutcome.Refused;
import dev.keyward.schemas.requests.OwnerInput;
import dev.keyward.schemas.spaces.Space;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Holds a token's claims against a space's login sections. */
final class ClaimRules {

    /** An issuer whose clock is a little ahead must not hand out tokens that fail at first. Expiry has no such slack. */
    private static final long NOT_BEFORE_SLACK_MILLIS = 60_000;

    /** Only these are lists of words. In a role or a group a space is part of the name, as in "former admin". */
    private static final Pattern SCOPE_CLAIM = Pattern.compile("(?:.*[./:])?(?:scopes?|scp)");

    private ClaimRules() {}

    /**
     * The first section with the token's issuer and audience, or else the nearest, which says why it is refused. The
     * claims alone choose, so that a token's owner never depends on which keys a node has.
     */
    static Space.Login sectionFor(JWTClaimsSet claims, List<Space.Login> sections) {
        String issuer = Objects.requireNonNullElse(claims.getIssuer(), "");
        List<Space.Login> ofIssuer =
                sections.stream().filter(rules -> rules.issuer().equals(issuer)).toList();
        return ofIssuer.stream()
                .filter(rules -> hasAudience(claims, rules))
                .findFirst()
                .or(() -> ofIssuer.stream().findFirst())
                .or(() -> sections.stream()
                        .filter(rules -> differByLastSlash(rules.issuer(), issuer))
                        .findFirst())
                .orElse(sections.get(0));
    }

    /** Who the claims say the caller is, if they are meant for this one of the space's sections, and for now. */
    static LoginOutcome read(JWTClaimsSet claims, Space.Login rules, List<Space.Login> sections, long nowMillis) {
        if (!rules.issuer().equals(claims.getIssuer())) {
            return Refused.because(Cause.ISSUER, issuerProblem(claims.getIssuer(), rules.issuer()));
        }
        if (!hasAudience(claims, rules)) {
            return Refused.because(
                    Cause.AUDIENCE,
                    "is for another audience: its '" + Objects.requireNonNullElse(rules.audienceClaim(), "aud")
                            + "' does not hold the space's login.audience. Get one for this API.");
        }
        String untimely = timeProblem(claims, nowMillis);
        if (untimely != null) {
            return Refused.because(Cause.TIME, untimely);
        }
        Map<String, Object> all = claims.getClaims();
        Object ownerClaim = find(all, rules.ownerClaim());
        String prefix = Objects.requireNonNullElse(rules.ownerPrefix(), "");
        int maxCharacters = OwnerInput.MAX_NAME_CHARACTERS - prefix.length();
        String owner = name(ownerClaim, maxCharacters);
        if (owner == null) {
            String problem = ownerClaim == null
                    ? "is missing."
                    : "must be a whole number, or text of 1 to " + maxCharacters + " characters.";
            return Refused.because(
                    Cause.OWNER,
                    "names no owner: its claim '" + rules.ownerClaim() + "', the space's login.ownerClaim, " + problem);
        }
        String subject = Objects.requireNonNullElse(claims.getSubject(), owner);
        // Prefixes do not overlap, so only a section that has none can give a name that is another's.
        for (Space.Login other : prefix.isEmpty() ? sections : List.<Space.Login>of()) {
            String taken = other.ownerPrefix();
            if (taken != null && (owner.startsWith(taken) || subject.startsWith(taken))) {
                return Refused.because(
                        Cause.OWNER,
                        "names a user or an owner that starts with '" + taken
                                + "', which the space's extraLogins keep for another issuer.");
            }
        }
        return new Logins.Login(prefix + subject, prefix + owner, isAdmin(all, rules) ? rules.admin() : null);
    }

    private static boolean hasAudience(JWTClaimsSet claims, Space.Login rules) {
        String audience = rules.audience();
        if (audience == null) {
            return true;
        }
        Object claim =
                rules.audienceClaim() == null ? claims.getAudience() : find(claims.getClaims(), rules.audienceClaim());
        return claim instanceof List<?> values ? values.contains(audience) : audience.equals(claim);
    }

    static long expiresAtMillis(JWTClaimsSet claims) {
        return claims.getExpirationTime().toInstant().toEpochMilli();
    }

    static boolean differByLastSlash(String one, String other) {
        return one.equals(other + "/") || other.equals(one + "/");
    }

    private static String issuerProblem(@Nullable String claimed, String expected) {
        if (claimed == null) {
            return "names no issuer: its 'iss' is missing.";
        }
        return differByLastSlash(claimed, expected)
                ? "is from another issuer: its 'iss' differs from the space's login.issuer by a last slash. The two"
                        + " must be exactly the same."
                : "is from another issuer: its 'iss' is not the space's login.issuer. Log in to this API.";
    }

    private static @Nullable String timeProblem(JWTClaimsSet claims, long nowMillis) {
        if (claims.getExpirationTime() == null) {
            return "has no expiry: its 'exp' is missing.";
        }
        if (nowMillis >= expiresAtMillis(claims)) {
            return "has expired. Log in again.";
        }
        boolean early = claims.getNotBeforeTime() != null
                && claims.getNotBeforeTime().toInstant().toEpochMilli() > nowMillis + NOT_BEFORE_SLACK_MILLIS;
        return early ? "is not valid yet: its 'nbf' is over a minute ahead. Check the issuer's clock." : null;
    }

    /** The claim of that very name, which may be a URL; else a path, any step of which may hold dots itself. */
    private static @Nullable Object find(Map<?, ?> claims, String name) {
        if (claims.containsKey(name)) {
            return claims.get(name);
        }
        for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
            if (claims.get(name.substring(0, dot)) instanceof Map<?, ?> inner) {
                Object found = find(inner, name.substring(dot + 1));
                if (found != null) {
                    return found;
                }
            }
        }
        return null;
    }

    private static @Nullable String name(@Nullable Object claim, int maxCharacters) {
        String text = claim instanceof String || claim instanceof Long ? claim.toString() : "";
        boolean fits = !text.isEmpty()
                && text.codePointCount(0, text.length()) <= maxCharacters
                && UTF_8.newEncoder().canEncode(text);
        return fits ? text : null;
    }

    private static boolean isAdmin(Map<String, Object> claims, Space.Login rules) {
        Space.AdminClaim admin = rules.admin();
        if (admin == null) {
            return false;
        }
        Object claim = find(claims, admin.claim());
        return holds(claim, admin.value())
                || (claim instanceof String words
                        && SCOPE_CLAIM.matcher(admin.claim()).matches()
                        && holds(List.of(words.split(" ", -1)), admin.value()));
    }

    private static boolean holds(@Nullable Object claim, JsonNode expected) {
        if (claim instanceof List<?> values) {
            return values.stream().anyMatch(value -> holds(value, expected));
        }
        if (claim instanceof Map<?, ?> roles) {
            return expected.isTextual() && grants(roles.get(expected.textValue()));
        }
        if (claim instanceof Long number) {
            return expected.isIntegralNumber() && expected.bigIntegerValue().equals(BigInteger.valueOf(number));
        }
        return claim != null && claim.equals(expected.isBoolean() ? expected.booleanValue() : expected.textValue());
    }

    /** A role may be listed in order to deny it, as in {@code {"admin": false}}. */
    private static boolean grants(@Nullable Object details) {
        return details instanceof Map<?, ?>
                || (details instanceof List<?> list && !list.isEmpty())
                || (details instanceof Boolean granted && granted);
    }
}
