package dev.keyward.api.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.Right;
import dev.keyward.api.manage.Views;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.registry.queries.Page;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.verifier.fleet.Fleet;
import java.util.List;
import java.util.Locale;

/** The verifiers. */
public final class FleetRoutes {
    private final Fleet fleet;

    public FleetRoutes(Fleet fleet) {
        this.fleet = fleet;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", "/v1/verifiers", Right.READ, this::list).paged(),
                Route.admin("DELETE", "/v1/verifiers/{id}", Right.EVERYTHING, this::forget));
    }

    private JsonNode list(Request<Admin> request) throws InterruptedException {
        Fleet.Listing listing = fleet.list();
        if (listing.stale()) {
            request.answerHeader("Keyward-Stale", "true");
        }
        return Views.page(Page.of(listing.members(), FleetRoutes::place, request.paging()), FleetRoutes::view);
    }

    private JsonNode forget(Request<Admin> request) throws InterruptedException {
        String id = request.path("id");
        return Views.withPropagation(
                Json.object().put("id", id).put("forgotten", fleet.forget(id)), fleet.confirmAll());
    }

    private static String place(Fleet.Standing standing) {
        Announcement announcement = standing.member().announcement();
        return announcement.id() + '\0' + announcement.run();
    }

    private static JsonNode view(Fleet.Standing standing) {
        Announcement announcement = standing.member().announcement();
        return Json.object()
                .put("id", announcement.id())
                .put("run", announcement.run())
                .put("region", announcement.region())
                .put("version", announcement.version())
                .put("formatLevel", announcement.level())
                .put("status", standing.status().name().toLowerCase(Locale.ROOT))
                .put("lag", standing.lag())
                .put("lastSeenAt", Views.time(standing.member().lastSeenAt()))
                .put("answersUntil", Views.time(standing.member().answersUntil()));
    }
}
