package dev.keyward.api.check;

import dev.keyward.api.http.SetUpWarnings;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import org.jspecify.annotations.Nullable;

/** Tells the operator when a request was refused for what its gateway left out. The client can do nothing about that. */
final class MissingHeaderWarnings {
    private final SetUpWarnings warnings = new SetUpWarnings();

    void report(
            SpacePolicy space,
            GatewayDialect dialect,
            CheckRequest.Forwarded forwarded,
            HeaderMap headers,
            CheckCode code) {
        String omitted = omitted(space, dialect, forwarded, headers, code);
        if (omitted != null) {
            warnings.warn(
                    space.file().id(),
                    "a request to " + dialect.route + " was refused because the gateway did not send " + omitted
                            + ". Have it set that, or ask the route that is made for it.");
        }
    }

    private static @Nullable String omitted(
            SpacePolicy space,
            GatewayDialect dialect,
            CheckRequest.Forwarded forwarded,
            HeaderMap headers,
            CheckCode code) {
        return switch (code) {
            case ROUTE_NOT_ALLOWED, MISSING_KEY -> forRoutes(space, dialect, forwarded);
            case HTTPS_REQUIRED ->
                headers.contains(dialect.schemeSource) ? null : "the client's scheme in " + dialect.schemeSource;
            case IP_NOT_ALLOWED ->
                headers.contains(Headers.X_FORWARDED_FOR) ? null : "the client's address in X-Forwarded-For";
            default -> null;
        };
    }

    private static @Nullable String forRoutes(
            SpacePolicy space, GatewayDialect dialect, CheckRequest.Forwarded forwarded) {
        boolean noMethod = forwarded.method() == null;
        boolean noPath = forwarded.rawUri() == null;
        if (space.routes().isEmpty() || !(noMethod || noPath)) {
            return null;
        }
        String method = "the client's method, once and in capitals, in " + dialect.methodSource;
        String path = "the client's path, once, in " + dialect.pathSource;
        if (noPath) {
            return noMethod ? method + ", and " + path : path;
        }
        return space.routes().needsMethod(forwarded.rawUri()) ? method : null;
    }
}
