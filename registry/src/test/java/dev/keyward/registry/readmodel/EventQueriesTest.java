package dev.keyward.registry.readmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.requests.EventFilter;
import dev.keyward.schemas.requests.PageRequest;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The indexes of the history on a real store, with clocks that disagree and filters that match little. */
class EventQueriesTest {
    private static final int PARTITIONS = 3;
    private static final Instant START = Instant.parse("2031-05-01T10:00:00Z");

    @TempDir
    static Path directory;

    private static final List<Event> EVENTS = new ArrayList<>();
    private static LocalStore store;
    private static EventQueries history;

    @BeforeAll
    static void fold() {
        store = LocalStore.openOrRebuild(directory, 1 << 20);
        EventIndexer fold = new EventIndexer(store);
        StoreBatch batch = new StoreBatch(store::get);
        Random random = new Random(1);
        long[] offsets = new long[PARTITIONS];
        for (int i = 0; i < 12_000; i++) {
            ChainId chain = new ChainId(i % 10 == 0 ? "other" : "shop", "owner-" + random.nextInt(40));
            // Now and then a registry's clock is three seconds behind.
            Instant time = START.plusMillis(i * 10L - (i % 500 == 499 ? 3_000 : 0));
            Actor actor = new Actor(Actor.Kind.ADMIN_KEY, i % 4_000 == 3_999 ? "rare" : "usual", null);
            Change change = new Change.OwnerUpdated(Json.object(), Json.object());
            Event event = new Event("evt_" + i, chain, i + 1, null, time, actor, "req_1", change);
            int partition = chain.partition(PARTITIONS);
            fold.apply(
                    new ConsumerRecord<>("events", partition, offsets[partition] += 2, null, EventCodec.encode(event)),
                    batch);
            EVENTS.add(event);
        }
        store.write(batch);
        history = new EventQueries(store, new Ledger(new StoreBatch(store::get)), PARTITIONS, "topic");
    }

    @AfterAll
    static void close() {
        store.close();
    }

    static Stream<EventFilter> filters() {
        return Stream.of(
                new EventFilter(null, "owner-7", null, null, null, null, null, null),
                new EventFilter(null, null, EventType.OWNER_UPDATED, "rare", null, null, null, null),
                new EventFilter(null, null, EventType.KEY_REVOKED, null, null, null, null, null),
                new EventFilter(null, null, null, null, null, null, START.plusMillis(51_500), START.plusMillis(52_000)),
                new EventFilter(null, "owner-3", null, "usual", null, null, START.plusSeconds(100), null),
                new EventFilter(null, null, null, null, null, null, null, START.plusMillis(1_990)),
                new EventFilter(null, null, null, null, null, null, START.plusSeconds(500), null));
    }

    @ParameterizedTest
    @MethodSource("filters")
    void pagesHoldExactlyWhatTheFilterSelects(EventFilter filter) {
        List<String> expected = EVENTS.stream()
                .filter(event -> event.chain().space().equals("shop")
                        && (filter.owner() == null
                                || filter.owner().equals(event.chain().owner()))
                        && (filter.type() == null || filter.type() == event.type())
                        && (filter.actor() == null
                                || filter.actor().equals(event.actor().id()))
                        && (filter.from() == null || !event.time().isBefore(filter.from()))
                        && (filter.to() == null || !event.time().isAfter(filter.to())))
                .map(Event::id)
                .toList();

        List<String> found = new ArrayList<>();
        EventQueries.Stretch stretch = null;
        while (stretch == null || stretch.hasMore()) {
            stretch = history.read("shop", filter, new PageRequest(37, stretch == null ? null : stretch.cursor()));
            stretch.entries()
                    .forEach(
                            entry -> found.add(EventCodec.decode(entry.stored()).id()));
        }
        assertThat(found).containsExactlyInAnyOrderElementsOf(expected);

        found.clear();
        Page<byte[]> page = null;
        while (page == null || page.nextCursor() != null) {
            page = history.readNewestFirst("shop", filter, new PageRequest(37, page == null ? null : page.nextCursor()))
                    .page();
            page.items().forEach(stored -> found.add(EventCodec.decode(stored).id()));
        }
        assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void eachEntrysCursorContinuesRightAfterIt() {
        EventFilter all = new EventFilter(null, null, null, null, null, null, null, null);
        List<EventQueries.Entry> entries =
                history.read("shop", all, new PageRequest(30, null)).entries();
        assertThat(entries.stream()
                        .map(entry -> EventCodec.decode(entry.stored()).time())
                        .toList())
                .hasSize(30)
                .isSorted();
        for (int i = 0; i < 29; i++) {
            assertThat(history.read(
                                    "shop",
                                    all,
                                    new PageRequest(1, entries.get(i).cursor()))
                            .entries()
                            .get(0)
                            .stored())
                    .isEqualTo(entries.get(i + 1).stored());
        }
        EventQueries restored = new EventQueries(store, Ledger.empty(), PARTITIONS, "another topic");
        assertThatThrownBy(() -> restored.read(
                        "shop", all, new PageRequest(1, entries.get(0).cursor())))
                .hasMessageContaining("'cursor'");
    }
}
