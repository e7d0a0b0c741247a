package dev.keyward.api.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.EventOperations;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.EventPage;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.requests.EventFilter;
import dev.keyward.schemas.requests.EventOrder;
import dev.keyward.schemas.requests.Query;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The history, in pages or live. */
public final class EventRoutes {

    private final Operations operations;

    public EventRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<Admin>> routes() {
        return List.of(Route.admin("GET", SpaceRoutes.SPACE + "/events", AdminRight.AUDIT, this::list)
                .paged()
                .taking(EventFilter.PARAMETERS)
                .taking("order")
                .followedBy(this::follow));
    }

    private EventPage list(Request<Admin> request) throws InterruptedException {
        Query query = request.query();
        return operations
                .events()
                .list(
                        request.call(),
                        request.path("space"),
                        EventFilter.read(query),
                        EventOrder.read(query),
                        request.paging());
    }

    private Route.Feed follow(Request<Admin> request) throws InterruptedException {
        if (EventOrder.read(request.query()) == EventOrder.NEWEST) {
            throw Refusal.invalid("order", "cannot be newest in a stream. Leave it out.")
                    .exception();
        }
        String resumed = request.header("Last-Event-ID");
        Supplier<List<EventOperations.LiveEvent>> feed = operations
                .events()
                .follow(
                        request.call(),
                        request.path("space"),
                        EventFilter.read(request.query()),
                        resumed == null || resumed.isEmpty() ? request.paging().cursor() : resumed);
        return () -> feed.get().stream()
                .map(live -> "id: " + live.cursor() + "\ndata: " + new String(Json.bytes(live.event()), UTF_8) + "\n\n")
                .collect(Collectors.joining());
    }
}
