package dev.keyward.schemas.spaces;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the {@code login} section of a space file. */
final class LoginSection {
    /** Only variables set aside for the purpose, so that a space file cannot name the root key as its secret. */
    private static final Pattern SECRET_ENV = Pattern.compile("KEYWARD_JWT_[A-Z0-9_]{1,100}");

    private static final Set<String> LOOPBACK_HOSTS = Set.of("localhost", "127.0.0.1", "[::1]");

    private LoginSection() {}

    static Space.Login read(InputValue value) {
        InputObject fields = value.fieldsOf(Space.Login.class);
        if (Stream.of("jwksUrl", "publicKeyPem", "secretEnv")
                        .flatMap(name -> fields.optional(name).stream())
                        .count()
                != 1) {
            throw value.invalid("needs exactly one of jwksUrl, publicKeyPem and secretEnv.");
        }
        return new Space.Login(
                fields.required("issuer").text(500),
                fields.orNull("audience", audience -> audience.text(500)),
                fields.optional("ownerClaim").map(claim -> claim.text(200)).orElse("sub"),
                fields.orNull("admin", LoginSection::adminClaim),
                fields.orNull("jwksUrl", LoginSection::jwksUrl),
                fields.orNull("publicKeyPem", pem -> pem.text(16_384)),
                fields.orNull(
                        "secretEnv",
                        name -> name.text(SECRET_ENV, "the name of a variable that starts with KEYWARD_JWT_")));
    }

    private static Space.AdminClaim adminClaim(InputValue value) {
        InputObject fields = value.fieldsOf(Space.AdminClaim.class);
        JsonNode expected = fields.required("value").json();
        if (!expected.isTextual() && !expected.isBoolean() && !expected.isIntegralNumber()) {
            throw fields.at("value").invalid("must be text, a whole number, true or false.");
        }
        return new Space.AdminClaim(fields.required("claim").text(200), expected);
    }

    private static String jwksUrl(InputValue value) {
        String text = value.text(2_000);
        try {
            URI url = new URI(text);
            String host = url.getHost();
            if (host != null
                    && url.getUserInfo() == null
                    && ("https".equals(url.getScheme())
                            || ("http".equals(url.getScheme()) && LOOPBACK_HOSTS.contains(host)))) {
                return text;
            }
        } catch (URISyntaxException e) {
            throw value.invalid("is not a URL: " + e.getReason() + ".");
        }
        throw value.invalid("must be an https URL without a password. Plain http is taken for localhost only.");
    }
}
