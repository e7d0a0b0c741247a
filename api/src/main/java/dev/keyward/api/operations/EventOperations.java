package dev.keyward.api.operations;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.registry.readmodel.EventQueries;
import dev.keyward.schemas.answers.EventAnswer;
import dev.keyward.schemas.answers.EventPage;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.requests.EventFilter;
import dev.keyward.schemas.requests.EventOrder;
import dev.keyward.schemas.requests.PageRequest;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reading the history, in pages or live. */
public final class EventOperations {
    private static final int EVENTS_PER_STEP = 200;

    /** An event of a live feed, and the cursor that continues after it. */
    public record LiveEvent(EventAnswer event, String cursor) {}

    private final Lookups reads;

    EventOperations(Lookups reads) {
        this.reads = reads;
    }

    public EventPage list(Call<Admin> call, String space, EventFilter filter, EventOrder order, PageRequest paging)
            throws InterruptedException {
        EventQueries history = history(call, space);
        if (order == EventOrder.NEWEST) {
            EventQueries.Latest latest = history.readNewestFirst(space, filter, paging);
            return new EventPage(latest.page().map(EventAnswer::ofStored), latest.resumeCursor());
        }
        EventQueries.Stretch stretch = history.read(space, filter, paging);
        Page<EventQueries.Entry> page = new Page<>(stretch.entries(), stretch.hasMore() ? stretch.cursor() : null);
        return new EventPage(page.map(entry -> EventAnswer.ofStored(entry.stored())), stretch.cursor());
    }

    /**
     * A feed that starts after the cursor, or at the first event. Each use gives the next events, if any have come.
     * Whoever keeps it open must go on checking the caller's credential.
     */
    public Supplier<List<LiveEvent>> follow(Call<Admin> call, String space, EventFilter filter, @Nullable String after)
            throws InterruptedException {
        EventQueries history = history(call, space);
        // Reading no event tests the cursor while a refusal can still be sent.
        AtomicReference<String> cursor = new AtomicReference<>(
                history.read(space, filter, new PageRequest(0, after)).cursor());
        return () -> {
            EventQueries.Stretch stretch = history.read(space, filter, new PageRequest(EVENTS_PER_STEP, cursor.get()));
            cursor.set(stretch.cursor());
            return stretch.entries().stream()
                    .map(entry -> new LiveEvent(EventAnswer.ofStored(entry.stored()), entry.cursor()))
                    .toList();
        };
    }

    private EventQueries history(Call<Admin> call, String space) throws InterruptedException {
        call.caller().require(AdminRight.AUDIT, space);
        var unused = reads.space(call, space);
        return reads.model().history();
    }
}
