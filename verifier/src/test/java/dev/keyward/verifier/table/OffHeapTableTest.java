package dev.keyward.verifier.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OffHeapTableTest {
    private static final int PAGE = Segment.PAGE_BYTES;

    /** With eviction an entry may be missing, but is never one that was replaced or removed. */
    @ParameterizedTest
    @CsvSource({"1, 64000000, false", "2, 300000, false", "3, 300000, true", "4, 1, true", "5, 1200000, true"})
    void itAgreesWithAMap(long seed, long maxBytes, boolean evict) {
        OffHeapTable table = new OffHeapTable(maxBytes);
        Map<String, byte[]> model = new HashMap<>();
        Random random = new Random(seed);
        for (int step = 0; step < 150_000; step++) {
            int number = random.nextInt(10_000);
            String name = "x".repeat(number % 150) + number;
            int variant = random.nextInt(2);
            byte[] found = get(table, name, variant);
            if (found != null || !evict) {
                assertThat(found).isEqualTo(model.get(name + "/" + variant));
            }
            model.remove(name + "/" + variant);
            if (found != null) {
                table.segmentOf(key(name)).remove();
            }
            byte[] value = new byte[random.nextInt(random.nextInt(500) == 0 ? 40_000 : 60)];
            random.nextBytes(value);
            if (random.nextInt(4) > 0 && add(table, name, variant, value, evict)) {
                model.put(name + "/" + variant, value);
            }
            if (step == 100_000) {
                table.forEachSegment(Segment::clear);
                model.clear();
            }
        }

        Map<String, byte[]> held = new HashMap<>();
        table.sweep().advance(Long.MAX_VALUE, entry -> held.put(name(entry) + "/" + entry.variant(), entry.value()));
        assertThat(held).hasSize((int) table.size()).isNotEmpty();
        held.forEach((name, value) -> assertThat(value).isEqualTo(model.get(name)));
        assertThat(evict || held.size() == model.size()).isTrue();
        assertThat((long) pages(table) * PAGE).isLessThanOrEqualTo(Math.max(PAGE, maxBytes));
    }

    @Test
    void aFloodSparesTheEntryInUse() {
        OffHeapTable table = new OffHeapTable(4 * PAGE);
        add(table, "busy", 0, new byte[] {7}, true);

        for (int i = 0; i < 50_000; i++) {
            assertThat(add(table, "once" + i, 0, new byte[40], true)).isTrue();
            assertThat(get(table, "busy", 0)).containsExactly(7);
        }
    }

    @Test
    void replacingAFewEntriesAgainAndAgainTakesNoMoreMemory() {
        OffHeapTable table = new OffHeapTable(1L << 30);

        for (int i = 0; i < 20_000; i++) {
            add(table, "same", 0, new byte[1000], false);
            table.segmentOf(key("same")).remove();
        }

        assertThat(pages(table)).isOne();
    }

    @Test
    void anEntryLargerThanAPageIsRefused() {
        assertThat(add(new OffHeapTable(1 << 20), "large", 0, new byte[PAGE], true))
                .isFalse();
    }

    @Test
    void aSweepMeetsEachLastingEntryOnceWhileOthersComeAndGo() {
        OffHeapTable table = new OffHeapTable(64L << 20);
        List<String> lasting =
                IntStream.range(0, 30_000).mapToObj(i -> "lasting" + i).toList();
        for (String name : lasting) {
            add(table, name, 0, new byte[100], false);
            add(table, name, 1, new byte[100], false);
        }

        List<String> met = new ArrayList<>();
        int added = 0;
        for (OffHeapTable.Sweep sweep = table.sweep(); !sweep.isDone(); ) {
            sweep.advance(1, entry -> {
                if (entry.variant() == 0) {
                    met.add(name(entry));
                }
            });
            for (int i = 0; i < 200 && added < lasting.size(); i++, added++) {
                assertThat(get(table, lasting.get(added), 1)).isNotNull();
                table.segmentOf(key(lasting.get(added))).remove();
                add(table, "new" + added, 2, new byte[150], false);
            }
        }

        assertThat(met.stream().sorted().toList())
                .isEqualTo(lasting.stream().sorted().toList());
    }

    private static int pages(OffHeapTable table) {
        int[] pages = {0};
        table.forEachSegment(segment -> pages[0] += segment.pageCount());
        return pages[0];
    }

    private static boolean add(OffHeapTable table, String name, int variant, byte[] value, boolean evict) {
        Segment segment = table.segmentOf(key(name));
        boolean added = segment.add(key(name), variant, value.length, evict);
        if (added) {
            assertThat(segment.value()).isEqualTo(new byte[value.length]);
            segment.setValue(value);
        }
        return added;
    }

    private static byte @Nullable [] get(OffHeapTable table, String name, int variant) {
        Segment segment = table.segmentOf(key(name));
        return segment.find(key(name), variant) ? segment.value() : null;
    }

    private static String name(Segment entry) {
        return new String(entry.key(), UTF_8);
    }

    private static TableKey key(String name) {
        return new TableKey().set(name.getBytes(UTF_8));
    }
}
