package dev.keyward.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminAuthenticator;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.access.SingleSignOn;
import dev.keyward.api.access.SsoTickets;
import dev.keyward.api.access.User;
import dev.keyward.api.access.UserAuthenticator;
import dev.keyward.api.admin.CreditRoutes;
import dev.keyward.api.admin.EventRoutes;
import dev.keyward.api.admin.FleetRoutes;
import dev.keyward.api.admin.KeyRoutes;
import dev.keyward.api.admin.OwnerRoutes;
import dev.keyward.api.admin.SpaceRoutes;
import dev.keyward.api.admin.UpgradeRoutes;
import dev.keyward.api.admin.UsageRoutes;
import dev.keyward.api.admin.WebhookRoutes;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.leaks.GitHubKeys;
import dev.keyward.api.leaks.LeakRoutes;
import dev.keyward.api.login.Logins;
import dev.keyward.api.metrics.Metrics;
import dev.keyward.api.metrics.RequestMetrics;
import dev.keyward.api.oauth.AuthorizationServer;
import dev.keyward.api.operations.Lookups;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Dispatcher;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Routes;
import dev.keyward.api.routing.SelfServiceCors;
import dev.keyward.api.routing.SigningKeyGate;
import dev.keyward.api.routing.Workers;
import dev.keyward.api.selfservice.SelfServiceRoutes;
import dev.keyward.api.sso.IdentityProvider;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.webhooks.Deliveries;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that an api node serves on the admin port. */
public final class AdminApi implements HttpHandler, AutoCloseable {
    /** What the routes work with. */
    public record Parts(
            CommandClient commands,
            ReadModel reads,
            Fleet fleet,
            Verifier verifier,
            Logins logins,
            Secret rootKey,
            Sealer sealer,
            @Nullable IdentityProvider identityProvider,
            Deliveries deliveries,
            PublicUrls addresses,
            Metrics metrics,
            @Nullable GitHubKeys gitHubKeys) {}

    private final Workers workers = new Workers();
    private final Routes<Admin> adminRoutes;
    private final Routes<User> userRoutes;
    private final Dispatcher dispatcher;
    private final SigningKeyGate awaitingKeys;
    private final SelfServiceCors cors;
    private final RequestMetrics requestMetrics;
    private final AuthorizationServer oauth;
    private final Pages pages;
    private final LeakRoutes leaks;
    private final String basePath;
    private final JsonNode openApi = loadOpenApi();

    public AdminApi(Parts parts, Function<Pages.Parts, Pages> makePages) {
        this.basePath = parts.addresses().basePath();
        if (!basePath.isEmpty()) {
            ((ObjectNode) openApi.at("/servers/0")).put("url", basePath);
        }
        this.requestMetrics = new RequestMetrics(parts.metrics());
        parts.metrics()
                .gauge(
                        "lane_fullness_ratio",
                        "The share of a lane's places that requests hold. At 1, more get 503.",
                        "lane",
                        Lane.values(),
                        workers::fullness);
        Lookups reads = new Lookups(parts.reads(), parts.verifier());
        Sealer sealer = parts.sealer();
        PortalLinks links = new PortalLinks(sealer, parts.commands());
        Operations operations = Operations.over(
                parts.commands(), reads, parts.fleet(), sealer, links, parts.deliveries(), parts.metrics());
        this.adminRoutes = new Routes<>(Stream.of(
                        new SpaceRoutes(operations).routes(),
                        new KeyRoutes(operations).routes(),
                        new OwnerRoutes(operations, parts.addresses()).routes(),
                        new EventRoutes(operations).routes(),
                        new WebhookRoutes(operations).routes(),
                        new UsageRoutes(operations).routes(),
                        new CreditRoutes(operations).routes(),
                        new FleetRoutes(operations).routes(),
                        new UpgradeRoutes(operations).routes())
                .flatMap(List::stream)
                .toList());
        this.userRoutes = new Routes<>(new SelfServiceRoutes(operations).routes());
        IdentityProvider provider = parts.identityProvider();
        SingleSignOn sso = provider == null
                ? null
                : new SingleSignOn(provider, new SsoTickets(provider.settings(), sealer, parts.rootKey()));
        AdminAuthenticator admins = new AdminAuthenticator(
                parts.rootKey(), parts.verifier(), parts.logins(), sso == null ? null : sso.tickets());
        UserAuthenticator users = new UserAuthenticator(parts.verifier(), parts.logins());
        this.dispatcher = new Dispatcher(adminRoutes, userRoutes, admins, users, workers);
        this.leaks = new LeakRoutes(parts.commands(), parts.reads(), parts.verifier(), workers, parts.gitHubKeys());
        this.oauth = new AuthorizationServer(parts.verifier(), parts.reads(), sealer, parts.addresses(), workers);
        this.cors = new SelfServiceCors(parts.verifier());
        this.awaitingKeys = new SigningKeyGate(parts.verifier(), parts.logins());
        this.pages = makePages.apply(new Pages.Parts(
                operations,
                admins,
                sso,
                users,
                links,
                sealer,
                parts.verifier(),
                parts.logins(),
                parts.addresses(),
                openApi,
                workers));
    }

    /** The method and path of each admin and self-service route, such as {@code GET /v1/spaces}. */
    public List<String> routeNames() {
        return Stream.concat(adminRoutes.all().stream(), userRoutes.all().stream())
                .map(route -> route.method() + " " + route.path())
                .toList();
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) {
        exchange.addExchangeCompleteListener(requestMetrics);
        exchange.setRequestURI(PublicUrls.withoutBasePath(basePath, exchange.getRequestURI()));
        if (exchange.getRequestURI().equals("/openapi.json")) {
            AnswerWriter.json(exchange, 200, openApi);
        } else if (!oauth.answers(exchange)
                && !leaks.serve(exchange)
                && !pages.serve(exchange)
                && !cors.answers(exchange)) {
            awaitingKeys.then(exchange, () -> dispatcher.handleRequest(exchange));
        }
    }

    /** Ends the live streams. Call it before closing the port, which waits for every request. */
    public void stopStreams() {
        dispatcher.stopStreams();
    }

    @Override
    public void close() {
        workers.close();
        leaks.close();
    }

    private static JsonNode loadOpenApi() {
        try (InputStream file = requireNonNull(AdminApi.class.getResourceAsStream("openapi.json"))) {
            return Json.read(file.readAllBytes(), JsonNode.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
