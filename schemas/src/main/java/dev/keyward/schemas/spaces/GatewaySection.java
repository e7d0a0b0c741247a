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
    private static final List<String> CREDENTIALS = List.of(Space.Gateway.X_API_KEY, Space.Gateway.BEARER);
    private static final Pattern METHOD = Pattern.compile("[A-Z][A-Z-]{1,31}");
    private static final Pattern SEGMENT = Pattern.compile("\\{[A-Za-z0-9_-]+}|(?!\\.\\.?$)[^{}*?#;%\\\\\\p{C}]*");

    private GatewaySection() {}

    static Space.Gateway read(InputObject file, ScopeRules rules, boolean hasLogin) {
        InputObject fields = file.section("gateway", Space.Gateway.class);
        List<String> credentials = fields.optional("credentials")
                .map(value -> value.list(CREDENTIALS.size(), item -> item.oneOf(CREDENTIALS)))
                .orElse(CREDENTIALS);
        if (credentials.isEmpty()) {
            throw fields.at("credentials").invalid("needs x-api-key, bearer or both.");
        }
        boolean acceptLogins = fields.bool("acceptLogins", false);
        if (acceptLogins && !hasLogin) {
            throw fields.at("acceptLogins").invalid("needs a 'login' section that says how tokens are verified.");
        }
        return new Space.Gateway(
                credentials,
                acceptLogins,
                fields.bool("requireHttps", false),
                fields.bool("allowPreflight", false),
                fields.optional("trustedProxies").map(IpRanges::read).orElse(List.of()),
                fields.orNull("idempotency", GatewaySection::idempotency),
                fields.optional("routes")
                        .map(value -> value.list(MAX_ROUTES, item -> route(item, rules)))
                        .orElse(List.of()));
    }

    private static Space.Idempotency idempotency(InputValue value) {
        return new Space.Idempotency(value.fieldsOf(Space.Idempotency.class)
                .optional("onChangedBody")
                .map(choice -> choice.oneOf(Space.OnChangedBody.values(), Space.OnChangedBody::label))
                .orElse(Space.OnChangedBody.REFUSE));
    }

    private static Space.Route route(InputValue value, ScopeRules rules) {
        InputObject fields = value.fieldsOf(Space.Route.class);
        List<String> methods = fields.orNull(
                "methods", list -> list.list(20, item -> item.text(METHOD, "an HTTP method in capitals, such as GET")));
        if (methods != null && methods.isEmpty()) {
            throw fields.at("methods").invalid("cannot be empty. Leave it out to match any method.");
        }
        return new Space.Route(
                methods,
                path(fields.required("path")),
                fields.optional("scopes")
                        .map(list -> list.list(Scopes.MAX_PER_LIST, rules::readNeeded))
                        .orElse(List.of()),
                fields.bool("anonymous", false),
                fields.bool("keys", true));
    }

    private static String path(InputValue value) {
        String path = value.text(1_000);
        String fixedPart = path.endsWith("/*") ? path.substring(0, path.length() - 1) : path;
        if (!path.startsWith("/") || !Stream.of(fixedPart.split("/", -1)).allMatch(SEGMENT.asMatchPredicate())) {
            throw value.invalid("must be a path such as /v1/items/{id} or /v1/items/*, not percent-encoded and with no"
                    + " query: {x} is one whole segment, and * may only be the last.");
        }
        return path;
    }
}
