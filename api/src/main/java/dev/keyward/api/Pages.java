package dev.keyward.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.AdminAuthenticator;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.access.SingleSignOn;
import dev.keyward.api.access.UserAuthenticator;
import dev.keyward.api.login.Logins;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Workers;
import dev.keyward.verifier.Verifier;
import io.undertow.server.HttpServerExchange;
import org.jspecify.annotations.Nullable;

/** What the admin port serves to browsers, beside its routes. */
public interface Pages {
    /** What pages work with. They share the routes' operations and workers, so the same rights and bounds hold. */
    record Parts(
            Operations operations,
            AdminAuthenticator admins,
            @Nullable SingleSignOn sso,
            UserAuthenticator users,
            PortalLinks links,
            Sealer sealer,
            Verifier verifier,
            Logins logins,
            PublicUrls addresses,
            JsonNode openApi,
            Workers workers) {}

    /** Answers if the request is for a page, and says whether it was. It runs on an I/O thread, and must not block. */
    boolean serve(HttpServerExchange exchange);
}
