package dev.keyward.schemas.spaces;

import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.IpRanges;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the {@code gateway} section of a space file. */
final class GatewaySection {
    private static final int MAX_ROUTES = 2_000;
    private static final int MAX_CREDENTIALS = 8;
    private static final int MAX_ORIGINS = 100;
    private static final List<String> IN_PATHS = List.of(Space.Gateway.ENCODED_SLASH, Space.Gateway.SEMICOLON);
    private static final List<String> CREDENTIALS = List.of(Space.Gateway.X_API_KEY, Space.Gateway.BEARER);
    private static final Pattern METHOD = Pattern.compile("[A-Z][A-Z-]{1,31}");
    private static final Pattern SEGMENT = Pattern.compile("(\\{[A-Za-z0-9_-]+}|(?!\\.\\.?$))[^{}*?#;%\\\\\\p{C}]*");

    /** As a browser writes it: in lower case, with no path, and without the scheme's usual port. */
    private static final Pattern ORIGIN = Pattern.compile(
            "\\*|(?!http://.*:80$|https://.*:443$)[a-z][a-z0-9+.-]{0,31}://([a-z0-9._-]{1,253}|\\[[0-9a-f:]{2,39}])(:[1-9][0-9]{0,4})?");

    private GatewaySection() {}

    static Space.Gateway read(InputObject file, ScopeRules rules, boolean hasLogin) {
        InputObject fields = file.section("gateway", Space.Gateway.class);
        List<String> credentials = fields.optional("credentials")
                .map(value -> value.list(MAX_CREDENTIALS, KeyForm::read))
                .orElse(CREDENTIALS);
        if (credentials.isEmpty()) {
            throw fields.at("credentials").invalid("needs at least one form, such as x-api-key or bearer.");
        }
        boolean acceptLogins = fields.bool("acceptLogins", false);
        if (acceptLogins && !hasLogin) {
            throw fields.at("acceptLogins").invalid("needs a 'login' section that says how tokens are verified.");
        }
        List<String> inPaths = fields.optional("allowInPaths")
                .map(value -> value.list(IN_PATHS.size(), item -> item.oneOf(IN_PATHS)))
                .orElse(List.of());
        return new Space.Gateway(
                credentials,
                acceptLogins,
                fields.bool("requireHttps", false),
                fields.bool("allowPreflight", false),
                fields.optional("trustedProxies").map(IpRanges::read).orElse(List.of()),
                fields.orNull("idempotency", GatewaySection::idempotency),
                fields.optional("routes")
                        .map(value -> value.list(MAX_ROUTES, item -> route(item, rules, inPaths)))
                        .orElse(List.of()),
                fields.orNull("cors", GatewaySection::cors),
                inPaths.isEmpty() ? null : inPaths);
    }

    private static Space.Cors cors(InputValue value) {
        InputValue list = value.fieldsOf(Space.Cors.class).required("origins");
        List<String> origins = list.list(
                MAX_ORIGINS,
                item -> item.text(
                        ORIGIN,
                        "* or an origin as a browser sends it, such as https://app.example.com: in lower case, with no"
                                + " path, last slash, wildcard or default port"));
        if (origins.isEmpty() || (origins.size() > 1 && origins.contains(Space.Cors.ANY))) {
            throw list.invalid("needs either * alone, or one or more origins.");
        }
        return new Space.Cors(origins);
    }

    private static Space.Idempotency idempotency(InputValue value) {
        return new Space.Idempotency(value.fieldsOf(Space.Idempotency.class)
                .optional("onChangedBody")
                .map(choice -> choice.oneOf(Space.OnChangedBody.values(), Space.OnChangedBody::label))
                .orElse(Space.OnChangedBody.REFUSE));
    }

    private static Space.Route route(InputValue value, ScopeRules rules, List<String> inPaths) {
        InputObject fields = value.fieldsOf(Space.Route.class);
        List<String> methods = fields.orNull(
                "methods", list -> list.list(20, item -> item.text(METHOD, "an HTTP method in capitals, such as GET")));
        if (methods != null && methods.isEmpty()) {
            throw fields.at("methods").invalid("cannot be empty. Leave it out to match any method.");
        }
        return new Space.Route(
                methods,
                path(fields.required("path"), inPaths),
                fields.optional("scopes")
                        .map(list -> list.list(Scopes.MAX_PER_LIST, rules::readNeeded))
                        .orElse(List.of()),
                fields.bool("anonymous", false),
                fields.bool("keys", true),
                fields.orNull("cost", cost -> (int) cost.integer(0, Space.Route.MAX_COST)));
    }

    private static String path(InputValue value, List<String> inPaths) {
        String path = value.text(1_000);
        String fixedPart = path.endsWith("/*") ? path.substring(0, path.length() - 1) : path;
        for (String ordinary : inPaths) {
            fixedPart = fixedPart.replace(ordinary, "~");
        }
        if (!path.startsWith("/") || !Stream.of(fixedPart.split("/", -1)).allMatch(SEGMENT.asMatchPredicate())) {
            throw value.invalid("must be a path such as /v1/items/{id} or /v1/items/*, not percent-encoded and with no"
                    + " query: {x} starts a segment, and * may only be the last.");
        }
        return path;
    }
}
