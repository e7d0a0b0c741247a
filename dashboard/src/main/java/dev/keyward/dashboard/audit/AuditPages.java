package dev.keyward.dashboard.audit;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.Operations;
import dev.keyward.dashboard.html.PagedList;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.EventAnswer;
import dev.keyward.schemas.answers.EventPage;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.EventFilter;
import dev.keyward.schemas.requests.EventOrder;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.Query;
import dev.keyward.schemas.spaces.Space;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The audit log, newest first. The page asks every second for what has come since. */
public final class AuditPages {
    private static final String AUDIT = "/spaces/{space}/audit";
    private static final List<String> FILTERS =
            List.of("type", "owner", "key", "actor", "actorKind", "via", "from", "to");

    private final Operations operations;

    public AuditPages(Operations operations) {
        this.operations = operations;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(PageRoute.get(AUDIT, this::list), PageRoute.poll(AUDIT + "/news", this::news));
    }

    public PagedList<AuditEntry> historyOf(AdminVisit visit, KeyId key) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.AUDIT);
        EventFilter filter = EventFilter.read(new Query(Map.of("key", key.value())));
        PagedList<EventAnswer> events = PagedList.search(
                Urls.with(Urls.audit(visit.space()), "key", key.value()),
                "",
                paging -> operations
                        .events()
                        .list(call, visit.space(), filter, EventOrder.NEWEST, paging)
                        .page());
        return events.map(event -> view(visit, event));
    }

    private Response list(AdminVisit visit) throws InterruptedException {
        List<EventPage> pages = new ArrayList<>();
        PagedList<EventAnswer> events =
                PagedList.search(filtered(visit, Urls.audit(visit.space())), visit.parameter("cursor"), paging -> {
                    EventPage page = events(visit, EventOrder.NEWEST, paging);
                    pages.add(page);
                    return page.page();
                });
        return Response.page("audit/log", visit.frame("Audit log", "Audit log"))
                .with("space", visit.space())
                .with("filters", FILTERS.stream().collect(Collectors.toMap(name -> name, visit::parameter)))
                .with("events", events.map(event -> view(visit, event)))
                .with("next", newsAfter(visit, pages.get(0)));
    }

    private Response news(AdminVisit visit) throws InterruptedException {
        String cursor = visit.parameter("cursor");
        EventPage page = events(visit, EventOrder.OLDEST, new PageRequest(100, cursor.isEmpty() ? null : cursor));
        if (page.page().nextCursor() != null) {
            // More has happened than anyone can read, as during an import: start again from the newest.
            return Response.empty().header("HX-Trigger", "changed");
        }
        List<AuditEntry> events = new ArrayList<>(
                page.page().items().stream().map(event -> view(visit, event)).toList());
        Collections.reverse(events);
        return Response.fragment("audit/news").with("events", events).with("next", newsAfter(visit, page));
    }

    private EventPage events(AdminVisit visit, EventOrder order, PageRequest paging) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.AUDIT);
        return operations.events().list(call, visit.space(), EventFilter.read(visit.query(FILTERS)), order, paging);
    }

    private static String newsAfter(AdminVisit visit, EventPage page) {
        return Urls.with(filtered(visit, Urls.audit(visit.space()) + "/news"), "cursor", page.resumeCursor());
    }

    private static String filtered(AdminVisit visit, String path) {
        String url = path;
        for (String name : FILTERS) {
            url = Urls.with(url, name, visit.parameter(name));
        }
        return url;
    }

    private static AuditEntry view(AdminVisit visit, EventAnswer answer) {
        AuditEvent event = AuditEvent.of(answer);
        Actor actor = event.data().actor();
        String keyId = event.data().keyId();
        Actor.Via via = actor.via();
        return new AuditEntry(
                EventType.named(event.type()).orElseThrow(),
                event.time(),
                event.data(),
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
        return AuditEntry.actorInWords(kind, name);
    }
}
