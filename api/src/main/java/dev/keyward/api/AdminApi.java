package dev.keyward.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Addresses;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.Admins;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.access.User;
import dev.keyward.api.access.Users;
import dev.keyward.api.admin.EventRoutes;
import dev.keyward.api.admin.FleetRoutes;
import dev.keyward.api.admin.ImportRoute;
import dev.keyward.api.admin.KeyRoutes;
import dev.keyward.api.admin.OwnerRoutes;
import dev.keyward.api.admin.PortalLinkRoute;
import dev.keyward.api.admin.SpaceRoutes;
import dev.keyward.api.admin.UpgradeRoutes;
import dev.keyward.api.admin.UsageRoutes;
import dev.keyward.api.dashboard.Dashboard;
import dev.keyward.api.http.Answers;
import dev.keyward.api.login.Logins;
import dev.keyward.api.manage.KeyWrites;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Upgrade;
import dev.keyward.api.manage.Writes;
import dev.keyward.api.metrics.Metrics;
import dev.keyward.api.metrics.RequestMetrics;
import dev.keyward.api.metrics.WriteMetrics;
import dev.keyward.api.routing.AwaitingKeys;
import dev.keyward.api.routing.Dispatcher;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Routes;
import dev.keyward.api.routing.Workers;
import dev.keyward.api.selfservice.SelfServiceRoutes;
import dev.keyward.registry.commands.Commands;
import dev.keyward.registry.commands.Importer;
import dev.keyward.registry.queries.ReadModel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.fleet.Fleet;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/** Everything that an api node serves on the admin port. */
public final class AdminApi implements HttpHandler, AutoCloseable {
    /** What the routes work with. */
    public record Parts(
            Commands commands,
            ReadModel reads,
            Fleet fleet,
            Verifier verifier,
            Logins logins,
            Secret rootKey,
            Secret sealingKey,
            Addresses addresses,
            Metrics metrics) {}

    private final Workers workers = new Workers();
    private final Routes<Admin> adminRoutes;
    private final Routes<User> userRoutes;
    private final Dispatcher dispatcher;
    private final AwaitingKeys awaitingKeys;
    private final RequestMetrics requestMetrics;
    private final Dashboard dashboard;
    private final JsonNode openApi = loadOpenApi();

    public AdminApi(Parts parts) {
        this.requestMetrics = new RequestMetrics(parts.metrics());
        parts.metrics()
                .gauge(
                        "lane_fullness_ratio",
                        "The share of a lane's places that requests hold. At 1, more get 503.",
                        "lane",
                        Lane.values(),
                        workers::fullness);
        Reads reads = new Reads(parts.reads(), parts.verifier());
        Sealer sealer = new Sealer(parts.sealingKey());
        PortalLinks links = new PortalLinks(sealer, parts.commands());
        Upgrade upgrade = new Upgrade(parts.commands(), parts.reads(), parts.fleet());
        Writes writes = new Writes(
                parts.commands(), parts.fleet(), upgrade, sealer, new WriteMetrics(parts.metrics(), parts.fleet()));
        KeyWrites keyWrites = new KeyWrites(writes, parts.reads(), upgrade);
        this.adminRoutes = new Routes<>(Stream.of(
                        new SpaceRoutes(reads, writes).routes(),
                        new ImportRoute(reads, new Importer(parts.commands(), parts.reads()), writes).routes(),
                        new KeyRoutes(reads, keyWrites).routes(),
                        new OwnerRoutes(reads, writes).routes(),
                        new PortalLinkRoute(reads, writes, links, parts.addresses()).routes(),
                        new EventRoutes(reads).routes(),
                        new UsageRoutes(reads).routes(),
                        new FleetRoutes(parts.fleet()).routes(),
                        new UpgradeRoutes(reads, writes, upgrade).routes())
                .flatMap(List::stream)
                .toList());
        this.userRoutes = new Routes<>(new SelfServiceRoutes(reads, keyWrites).routes());
        Admins admins = new Admins(parts.rootKey(), parts.verifier(), parts.logins());
        Users users = new Users(parts.verifier(), parts.logins());
        this.dispatcher = new Dispatcher(adminRoutes, userRoutes, admins, users, workers);
        this.awaitingKeys = new AwaitingKeys(parts.verifier(), parts.logins());
        this.dashboard = new Dashboard(
                new Dashboard.Parts(
                        adminRoutes,
                        userRoutes,
                        admins,
                        users,
                        links,
                        sealer,
                        reads,
                        parts.verifier(),
                        parts.addresses(),
                        openApi),
                workers);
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
        if (exchange.getRequestURI().equals("/openapi.json")) {
            Answers.json(exchange, 200, openApi);
        } else if (!dashboard.serve(exchange)) {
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
    }

    private static JsonNode loadOpenApi() {
        try (InputStream file = requireNonNull(AdminApi.class.getResourceAsStream("openapi.json"))) {
            return Json.read(file.readAllBytes(), JsonNode.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
