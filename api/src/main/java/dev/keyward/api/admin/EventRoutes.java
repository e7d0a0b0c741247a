package dev.keyward.api.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.Right;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Views;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.registry.queries.EventFilter;
import dev.keyward.registry.queries.History;
import dev.keyward.registry.queries.Page;
import dev.keyward.registry.queries.Paging;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.input.OwnerInput;
import dev.keyward.schemas.input.Times;
import dev.keyward.schemas.input.Value;
import dev.keyward.schemas.keys.KeyId;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The history, in pages or live. */
public final class EventRoutes {
    private static final int EVENTS_PER_WRITE = 200;

    private final Reads reads;

    public EventRoutes(Reads reads) {
        this.reads = reads;
    }

    public List<Route<Admin>> routes() {
        return List.of(Route.admin("GET", SpaceRoutes.SPACE + "/events", Right.AUDIT, this::list)
                .paged()
                .taking("key", "owner", "type", "actor", "actorKind", "via", "from", "to", "order")
                .followedBy(this::follow));
    }

    private JsonNode list(Request<Admin> request) throws InterruptedException {
        EventFilter filter = filter(request);
        if (isNewestFirst(request)) {
            History.Latest latest = reads.model()
                    .history()
                    .readNewestFirst(reads.space(request).space().id(), filter, request.paging());
            return Views.page(latest.page(), EventCodec::withoutDigests).put("resumeCursor", latest.resumeCursor());
        }
        History.Stretch stretch =
                reads.model().history().read(reads.space(request).space().id(), filter, request.paging());
        Page<History.Entry> page = new Page<>(stretch.entries(), stretch.hasMore() ? stretch.cursor() : null);
        return Views.page(page, entry -> EventCodec.withoutDigests(entry.stored()))
                .put("resumeCursor", stretch.cursor());
    }

    private Route.Feed follow(Request<Admin> request) throws InterruptedException {
        if (isNewestFirst(request)) {
            throw Refusal.invalid("order", "cannot be newest in a stream. Leave it out.")
                    .exception();
        }
        EventFilter filter = filter(request);
        String space = reads.space(request).space().id();
        String resumed = request.header("Last-Event-ID");
        History history = reads.model().history();
        // Reading no event tests the cursor while a refusal can still be sent.
        String start = history.read(
                        space,
                        filter,
                        new Paging(
                                0,
                                resumed == null || resumed.isEmpty()
                                        ? request.paging().cursor()
                                        : resumed))
                .cursor();
        AtomicReference<String> cursor = new AtomicReference<>(start);
        return () -> {
            History.Stretch stretch = history.read(space, filter, new Paging(EVENTS_PER_WRITE, cursor.get()));
            cursor.set(stretch.cursor());
            return stretch.entries().stream()
                    .map(entry -> "id: " + entry.cursor() + "\ndata: "
                            + new String(Json.bytes(EventCodec.withoutDigests(entry.stored())), UTF_8) + "\n\n")
                    .collect(Collectors.joining());
        };
    }

    private static boolean isNewestFirst(Request<Admin> request) {
        return request.query("order")
                .map(value -> value.oneOf(List.of("oldest", "newest")).equals("newest"))
                .orElse(false);
    }

    private static EventFilter filter(Request<Admin> request) {
        return new EventFilter(
                request.query("key").map(value -> new KeyId(value.text(100))).orElse(null),
                request.query("owner").map(OwnerInput::name).orElse(null),
                request.query("type").map(EventRoutes::type).orElse(null),
                request.query("actor").map(value -> value.text(1_000)).orElse(null),
                request.query("actorKind").map(EventRoutes::actorKind).orElse(null),
                request.query("via").map(value -> value.text(1_000)).orElse(null),
                request.queryTime("from", Times::startOf),
                request.queryTime("to", Times::endOf));
    }

    private static Actor.Kind actorKind(Value value) {
        String label = value.oneOf(
                Stream.of(Actor.Kind.values()).map(Actor.Kind::label).toList());
        return Json.read(Json.tree(label), Actor.Kind.class);
    }

    private static EventType type(Value value) {
        return EventType.named(value.json().asText())
                .orElseThrow(() -> value.invalid("must be one of: "
                        + Stream.of(EventType.values()).map(EventType::fullName).collect(Collectors.joining(", "))
                        + "."));
    }
}
