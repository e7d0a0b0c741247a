package dev.keyward.verifier.replica;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import org.junit.jupiter.api.Test;

class RecordCacheTest {
    private static final byte[] OLD = {1};

    private final RecordCache cache = new RecordCache(1 << 20);
    private final TableKey key = new TableKey().add(7);

    @Test
    void whatWasReadBeforeAnInvalidationIsNotKept() {
        long version = cache.version(key);
        long[] versions = cache.versions();
        cache.invalidate(key);

        cache.put(key, OLD, version);
        cache.offer(key, OLD, versions);
        assertThat(cache.get(key, Segment::value)).isNull();

        cache.put(key, OLD, cache.version(key));
        assertThat(cache.get(key, Segment::value)).isEqualTo(OLD);
    }

    @Test
    void whatWasReadFromFilesThatHaveBeenWithdrawnIsNotKept() {
        long version = cache.version(key);
        cache.put(key, OLD, version);

        cache.invalidateAll();
        cache.put(key, OLD, version);

        assertThat(cache.get(key, Segment::value)).isNull();
    }

    @Test
    void preloadingEvictsNothing() {
        cache.put(key, OLD, cache.version(key));

        for (int other = 100; other < 50_000; other++) {
            cache.offer(new TableKey().add(other), new byte[100], cache.versions());
        }

        assertThat(cache.hasRoom()).isFalse();
        assertThat(cache.get(key, Segment::value)).isEqualTo(OLD);
    }
}
