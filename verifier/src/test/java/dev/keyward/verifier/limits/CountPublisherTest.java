package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.fleet.CountBatch;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.RateLimit;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs that share batches through a log that keeps only the last record of each key, as compaction may. */
class CountPublisherTest {
    private static final long START = Instant.parse("2031-05-20T10:00:00Z").toEpochMilli();
    private static final RateLimit MONTHLY = new RateLimit(1_000_000, CalendarPeriod.MONTH);

    private record Key(int partition, String text) {}

    private final Map<Key, byte[]> compacted = new LinkedHashMap<>();
    private final List<Run> fleet = new ArrayList<>();
    private BooleanSupplier fails = () -> false;
    private long now = START;
    private long bytes;

    private final class Run {
        final Limiter limiter = new Limiter(8 << 20, () -> false);
        final CountPublisher publisher = new CountPublisher("run" + fleet.size(), limiter, this::append);

        Run() {
            compacted.forEach((key, value) -> learn(key.text().getBytes(UTF_8), value));
            fleet.add(this);
            fleet.forEach(run -> run.limiter.setFleetSize(fleet.size()));
        }

        private CompletableFuture<Void> append(int partition, byte[] key, byte[] value) {
            if (fails.getAsBoolean()) {
                return CompletableFuture.failedFuture(new IOException("Cut off"));
            }
            bytes += value.length;
            compacted.put(new Key(partition, new String(key, UTF_8)), value);
            fleet.stream().filter(run -> run != this).forEach(run -> run.learn(key, value));
            return CompletableFuture.completedFuture(null);
        }

        private void learn(byte[] key, byte[] value) {
            if (CountBatch.isOne(value)) {
                limiter.tables.learn(CountBatch.runOf(key), CountBatch.decode(value), now);
            } else {
                limiter.tables.learn(SharedCount.CODEC.decode(value), now);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 600, false", "20, 10000, false", "20, 10000, true"})
    void aFleetAdmitsAtMostFivePercentMore(int size, long limit, boolean sliding) {
        TestLimits owner = TestLimits.ofOwner(new RateLimit(limit, 60, null, sliding ? true : null, null));
        IntStream.range(0, size).forEach(i -> new Run());
        Random random = new Random(limit);

        long admitted = 0;
        for (int i = 0; i < 3 * limit; i++) {
            // A sliding limit gets half of its checks in the window before, all of which is within reach.
            now = (sliding && i >= limit / 2) ? START + 60_000 : START;
            Run asked = fleet.get(random.nextInt(size));
            admitted += owner.spend(asked.limiter, 1, now).admitted() ? 1 : 0;
            asked.publisher.tick(now, 0);
        }

        assertThat(admitted).isBetween(limit, limit + limit / 20);
    }

    @Test
    void oneCheckOfAQuotaIsSharedWithinTwoSeconds() {
        Run first = new Run();
        Run second = new Run();
        pass(100);

        TestLimits.ofOwner(MONTHLY).spend(first.limiter, 1, now);
        pass(1_500);

        assertThat(TestLimits.ofOwner(MONTHLY).left(second.limiter, now)).isEqualTo(999_999);
    }

    @Test
    void aCountTakesAboutNineBytes() {
        Run run = new Run();
        for (int n = 0; n < 10_000; n++) {
            new TestLimits("key/s/key_" + n, new RateLimit(25, 60)).spend(run.limiter, 1, now);
        }

        pass(50);

        assertThat(bytes).isBetween(90_000L, 90_100L);
    }

    @Test
    void compactionBoundsTheTopicAndLosesNoCountThoughSendsFail() {
        Run first = new Run();
        Run second = new Run();
        Random random = new Random(7);
        fails = () -> random.nextInt(40) == 0;
        long[] spent = new long[4_000];
        for (int round = 0; round < 200; round++) {
            // The first half are used once, so only rewrites carry them on.
            for (int n = round == 0 ? 0 : spent.length / 2; n < spent.length; n++) {
                spent[n]++;
                owner(n).spend((random.nextInt(10) == 0 ? second : first).limiter, 1, now);
            }
            pass(1_000);
        }
        fails = () -> false;
        pass(2_000);

        Run restarted = new Run();

        for (int n = 0; n < spent.length; n++) {
            assertThat(owner(n).left(restarted.limiter, now)).isEqualTo(MONTHLY.limit() - spent[n]);
        }
        assertThat(compacted.values().stream().mapToLong(value -> value.length).sum())
                .isLessThan(bytes * 2 / 3);
    }

    @Test
    void theKeysOfShortWindowsAreReusedOnlyOnceThoseHaveEnded() {
        Run run = new Run();
        for (int n = 0; n < 590; n++) {
            new TestLimits("key/s/" + n, new RateLimit(1, 60)).spend(run.limiter, 1, now);
            pass(1_000);
        }

        Run restarted = new Run();

        assertThat(compacted).hasSizeLessThan(150);
        for (int n = 540; n < 590; n++) {
            assertThat(new TestLimits("key/s/" + n, new RateLimit(1, 60)).left(restarted.limiter, now))
                    .isZero();
        }
    }

    @Test
    void aSlidingCountThatWasUntoldAtItsWindowsEndIsStillShared() {
        TestLimits owner = TestLimits.ofOwner(new RateLimit(10, 60, null, true, null));
        Run first = new Run();
        owner.spend(first.limiter, 10, START + 59_999);
        now = START + 60_000;
        assertThat(owner.left(first.limiter, now)).isZero();

        pass(50);

        assertThat(owner.left(new Run().limiter, START + 90_000)).isEqualTo(5);
    }

    @Test
    void anAddressKeepsARecordOfItsOwnThatCanBeErased() {
        SubjectLimits address = SubjectLimits.ofAddress(
                LimitSettings.NONE, null, null, List.of(new RateLimit(2, null, CalendarPeriod.DAY, null, "a")));
        new Run().limiter.admit(address, SubjectLimits.UNLIMITED, List.of("a"), 2, true, now);

        pass(50);

        assertThat(compacted.keySet()).singleElement().matches(key -> key.text().contains("/address/"));
        assertThat(new Run()
                        .limiter
                        .admit(address, SubjectLimits.UNLIMITED, List.of("a"), 1, true, now)
                        .admitted())
                .isFalse();
    }

    private static TestLimits owner(int n) {
        return new TestLimits("owner/s/" + n, MONTHLY);
    }

    private void pass(long millis) {
        for (long end = now + millis; now < end; ) {
            now += CountPublisher.TICK.toMillis();
            fleet.forEach(run -> run.publisher.tick(now, now - START));
        }
    }
}
