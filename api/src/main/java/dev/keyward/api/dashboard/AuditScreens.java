package dev.keyward.api.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.dashboard.view.EventView;
import dev.keyward.api.dashboard.view.Links;
import dev.keyward.api.dashboard.view.Listing;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** The audit log, newest first. The page asks every second for what has come since. */
final class AuditScreens {
    private static final String AUDIT = SpaceScreens.SPACE + "/audit";
    private static final List<String> FILTERS =
            List.of("type", "owner", "key", "actor", "actorKind", "via", "from", "to");

    private AuditScreens() {}

    static List<Screen<AdminVisit>> screens() {
        return List.of(Screen.get(AUDIT, AuditScreens::list), Screen.poll(AUDIT + "/news", AuditScreens::news));
    }

    static Listing<EventView> historyOf(AdminVisit visit, String keyId) throws InterruptedException {
        return visit.inSpace("GET", "events")
                .query("key", keyId)
                .query("order", "newest")
                .search(visit::call, "")
                .listing(event -> view(visit, event), Links.with(Links.audit(visit.space()), "key", keyId), false);
    }

    private static Response list(AdminVisit visit) throws InterruptedException {
        String cursor = visit.parameter("cursor");
        ApiCall.Found found = events(visit).query("order", "newest").search(visit::call, cursor);
        return Response.page("audit", visit.frame("Audit log", "Audit log"))
                .with("space", visit.space())
                .with("filters", FILTERS.stream().collect(Collectors.toMap(name -> name, visit::parameter)))
                .with(
                        "events",
                        found.listing(
                                event -> view(visit, event),
                                filtered(visit, Links.audit(visit.space())),
                                !cursor.isEmpty()))
                .with("next", newsAfter(visit, found.firstPage()));
    }

    private static Response news(AdminVisit visit) throws InterruptedException {
        JsonNode page = visit.call(
                        events(visit).query("cursor", visit.parameter("cursor")).query("limit", "100"))
                .body();
        if (page.hasNonNull("nextCursor")) {
            // More has happened than anyone can read, as during an import: start again from the newest.
            return Response.empty().header("HX-Trigger", "changed");
        }
        List<EventView> events = new ArrayList<>(page.path("items")
                .valueStream()
                .map(event -> view(visit, event))
                .toList());
        Collections.reverse(events);
        return Response.fragment("news").with("events", events).with("next", newsAfter(visit, page));
    }

    private static ApiCall events(AdminVisit visit) {
        ApiCall call = visit.inSpace("GET", "events");
        FILTERS.forEach(name -> call.query(name, visit.parameter(name)));
        return call;
    }

    private static String newsAfter(AdminVisit visit, JsonNode page) {
        return Links.with(
                filtered(visit, Links.audit(visit.space()) + "/news"),
                "cursor",
                page.path("resumeCursor").asText());
    }

    private static String filtered(AdminVisit visit, String path) {
        String url = path;
        for (String name : FILTERS) {
            url = Links.with(url, name, visit.parameter(name));
        }
        return url;
    }

    private static EventView view(AdminVisit visit, JsonNode event) {
        JsonNode data = event.path("data");
        Actor actor = Json.read(data.path("actor"), Actor.class);
        String keyId = data.path("keyId").textValue();
        Actor.Via via = actor.via();
        return new EventView(
                EventType.named(event.path("type").asText()).orElseThrow(),
                Instant.parse(event.path("time").asText()),
                data,
                actor,
                nameOf(visit, actor.kind(), actor.id()),
                via == null ? null : nameOf(visit, via.kind(), via.id()),
                keyId == null ? null : visit.keyName(visit.space(), keyId),
                visit.may(AdminRight.READ));
    }

    private static String nameOf(AdminVisit visit, Actor.Kind kind, String id) {
        String name = switch (kind) {
            case ADMIN_KEY -> visit.keyName(Space.ADMIN, id);
            case KEY -> visit.keyName(visit.space(), id);
            default -> id;
        };
        return EventView.actorInWords(kind, name);
    }
}
