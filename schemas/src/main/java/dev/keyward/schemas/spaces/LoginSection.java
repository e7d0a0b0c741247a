package dev.keyward.schemas.spaces;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code login} and {@code extraLogins} of a space file. */
final class LoginSection {
    /** Only variables set aside for the purpose, so that a space file cannot name the root key as its secret. */
    private static final Pattern SECRET_ENV = Pattern.compile("KEYWARD_JWT_[A-Z0-9_]{1,100}");

    private static final Set<String> LOOPBACK_HOSTS = Set.of("localhost", "127.0.0.1", "[::1]");

    private static final Pattern OWNER_PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.:|/@#+=-]{0,63}");
    private static final int MAX_EXTRA_LOGINS = 10;

    private LoginSection() {}

    static Space.Login read(InputValue value) {
        InputObject fields = value.fieldsOf(Space.Login.class);
        if (Stream.of("jwksUrl", "publicKeyPem", "secretEnv")
                        .flatMap(name -> fields.optional(name).stream())
                        .count()
                != 1) {
            throw value.invalid("needs exactly one of jwksUrl, publicKeyPem and secretEnv.");
        }
        Boolean allowHttp = fields.boolUnless("allowHttp", false);
        return new Space.Login(
                fields.required("issuer").text(500),
                fields.orNull("audience", audience -> audience.text(500)),
                fields.optional("ownerClaim").map(claim -> claim.text(200)).orElse("sub"),
                fields.orNull("admin", LoginSection::adminClaim),
                fields.orNull("jwksUrl", url -> jwksUrl(url, allowHttp != null)),
                fields.orNull("publicKeyPem", pem -> pem.text(16_384)),
                fields.orNull(
                        "secretEnv",
                        name -> name.text(SECRET_ENV, "the name of a variable that starts with KEYWARD_JWT_")),
                fields.optional("audienceClaim")
                        .map(claim -> claim.text(200))
                        .filter(claim -> !claim.equals("aud"))
                        .orElse(null),
                allowHttp,
                fields.orNull(
                        "ownerPrefix",
                        prefix -> prefix.text(
                                OWNER_PREFIX,
                                "1 to 64 letters, digits or _.:|/@#+=-, starting with a letter or digit, such as partner:")));
    }

    /** Null if there are none. */
    static @Nullable List<Space.Login> readExtra(InputObject file, Space.@Nullable Login first) {
        List<InputValue> items = file.optional("extraLogins")
                .map(list -> list.list(MAX_EXTRA_LOGINS, item -> item))
                .orElse(List.of());
        if (items.isEmpty()) {
            return null;
        }
        if (first == null) {
            throw file.at("extraLogins").invalid("needs a 'login' section. Move the first entry there.");
        }
        List<Space.Login> all = new ArrayList<>(List.of(first));
        for (InputValue item : items) {
            Space.Login extra = read(item);
            all.forEach(earlier -> requireApart(earlier, extra, item.fieldsOf(Space.Login.class)));
            all.add(extra);
        }
        return List.copyOf(all.subList(1, all.size()));
    }

    private static void requireApart(Space.Login earlier, Space.Login extra, InputObject fields) {
        String prefix = extra.ownerPrefix();
        if (prefix == null) {
            throw fields.at("ownerPrefix")
                    .invalid("is required, so that two issuers' users are never one owner. Give one such as partner:.");
        }
        String other = earlier.ownerPrefix();
        // With "a:" and "a:b:", the first issuer's user "b:x" would be the second's user "x".
        if (other != null && (prefix.startsWith(other) || other.startsWith(prefix))) {
            throw fields.at("ownerPrefix")
                    .invalid("overlaps '" + other
                            + "', so two issuers' users could be one owner. Neither prefix may start with the other.");
        }
        boolean sameTokens = earlier.audience() == null
                || (earlier.audience().equals(extra.audience())
                        && Objects.equals(earlier.audienceClaim(), extra.audienceClaim()));
        if (earlier.issuer().equals(extra.issuer()) && sameTokens) {
            throw fields.at("issuer")
                    .invalid(
                            "has an earlier section that takes all these tokens. Remove one, or give each its own audience.");
        }
    }

    private static Space.AdminClaim adminClaim(InputValue value) {
        InputObject fields = value.fieldsOf(Space.AdminClaim.class);
        JsonNode expected = fields.required("value").json();
        if (!expected.isTextual() && !expected.isBoolean() && !expected.isIntegralNumber()) {
            throw fields.at("value").invalid("must be text, a whole number, true or false.");
        }
        return new Space.AdminClaim(
                fields.required("claim").text(200), expected, fields.boolUnless("alwaysEnabled", false));
    }

    private static String jwksUrl(InputValue value, boolean allowHttp) {
        String text = value.text(2_000);
        try {
            URI url = new URI(text);
            String host = url.getHost();
            if (host != null
                    && url.getUserInfo() == null
                    && ("https".equals(url.getScheme())
                            || ("http".equals(url.getScheme()) && (allowHttp || LOOPBACK_HOSTS.contains(host))))) {
                return text;
            }
        } catch (URISyntaxException e) {
            throw value.invalid("is not a URL: " + e.getReason() + ".");
        }
        throw value.invalid(
                "must be an https URL without a password. Plain http is taken for localhost only, unless 'allowHttp' is true.");
    }
}
