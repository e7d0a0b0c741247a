package dev.keyward.verifier.usage;

import static dev.keyward.schemas.errors.CheckCode.REVOKED;
import static dev.keyward.schemas.errors.CheckCode.UNKNOWN_KEY;
import static dev.keyward.schemas.errors.CheckCode.VALID;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.usage.HourlyUsage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UsageCounterTest {
    private static final Instant HOUR = Instant.parse("2030-01-01T10:00:00Z");
    private static final long NOW = HOUR.toEpochMilli();
    private static final KeyId KEY = new KeyId("key_1");
    private static final UsageCounter.Prefix SPACE = new UsageCounter.Prefix("s");

    private UsageCounter counter = new UsageCounter(80 << 20);

    @Test
    void aFirstUseIsDueAtOnceAndLaterOnesEveryThirtySeconds() {
        assertThat(counter.takeDue(0)).isEmpty();
        count(1, VALID, NOW);
        assertThat(counter.takeDue(1)).containsExactly(new HourlyUsage("s", KEY, HOUR, Map.of(VALID, 1L), HOUR));

        count(1, VALID, NOW + 2000);
        count(1, VALID, NOW + 1000);

        assertThat(counter.takeDue(29_999)).isEmpty();
        assertThat(counter.takeDue(30_000))
                .containsExactly(new HourlyUsage("s", KEY, HOUR, Map.of(VALID, 2L), HOUR.plusSeconds(2)));
    }

    @Test
    void aRefusalIsNoUseAndDoesNotDelayTheFirst() {
        count(1, REVOKED, NOW);
        assertThat(counter.takeDue(0)).containsExactly(new HourlyUsage("s", KEY, HOUR, Map.of(REVOKED, 1L), null));

        count(1, VALID, NOW);

        assertThat(counter.takeDue(1)).extracting(HourlyUsage::lastUsedAt).containsExactly(HOUR);
    }

    @Test
    void checksWithoutAKeyCountForTheirSpace() {
        counter.countWithoutKey(SPACE, UNKNOWN_KEY, NOW);
        counter.countWithoutKey(SPACE, VALID, NOW);

        assertThat(takeAll())
                .containsExactly(
                        new HourlyUsage("s", null, HOUR, Map.of(UNKNOWN_KEY, 1L), null),
                        new HourlyUsage("s", null, HOUR, Map.of(VALID, 1L), null));
    }

    @Test
    void checksCountInTheirOwnHourAndANewHourIsNoFirstUse() {
        count(1, VALID, NOW - 1);
        assertThat(counter.takeDue(0)).hasSize(1);
        count(1, VALID, NOW - 1);
        count(1, VALID, NOW);

        assertThat(counter.takeDue(1)).isEmpty();
        assertThat(takeAll()).extracting(HourlyUsage::hour).containsExactly(HOUR.minusSeconds(3600), HOUR);
    }

    @Test
    void aKeyThatWasIdleIsForgottenAndThenDueAtOnceAgain() {
        count(1, VALID, NOW);
        assertThat(counter.takeDue(0)).hasSize(1);
        assertThat(counter.takeDue(30_000)).isEmpty();

        count(1, VALID, NOW);

        assertThat(counter.takeDue(30_001)).hasSize(1);
    }

    @Test
    void aHundredThousandKeysAreReportedWithinThirtySecondsInSmallPieces() {
        IntStream.range(0, 100_000).forEach(key -> count(key, VALID, NOW));

        List<HourlyUsage> taken = new ArrayList<>();
        for (long millis = 0; millis < 30_000; millis += UsageCounter.ROUND.toMillis()) {
            List<HourlyUsage> piece = counter.takeDue(millis);
            assertThat(piece.size()).isLessThan(4_500);
            taken.addAll(piece);
        }

        assertThat(taken.size()).isEqualTo(100_000);
    }

    @Test
    void whenFullItDropsAndCountsUntilAReportMakesRoom() {
        counter = new UsageCounter(1);
        IntStream.range(0, 5_000).forEach(key -> count(key, VALID, NOW));
        long dropped = counter.dropped();
        assertThat(dropped).isPositive();
        assertThat(counter.takeDue(0)).hasSize((int) (5_000 - dropped));

        count(4_999, VALID, NOW);

        assertThat(counter.takeDue(1)).hasSize(1);
        assertThat(counter.dropped()).isEqualTo(dropped);
    }

    @Test
    void noCheckIsLostWhileReportsAreTaken() {
        CompletableFuture<Void> checking = CompletableFuture.runAsync(() ->
                IntStream.range(0, 400_000).parallel().forEach(i -> count(i % 2 * (i % 40_000), VALID, NOW + 20L * i)));

        List<HourlyUsage> taken = new ArrayList<>();
        for (long millis = 0; !checking.isDone(); millis += 30_000) {
            taken.addAll(counter.takeDue(millis));
        }
        taken.addAll(takeAll());

        Map<KeyId, Long> sums = taken.stream()
                .collect(Collectors.toMap(
                        HourlyUsage::keyId, usage -> usage.counts().get(VALID), Long::sum));
        assertThat(sums.remove(new KeyId("key_0"))).isEqualTo(200_000);
        assertThat(sums.values()).hasSize(20_000).containsOnly(10L);
    }

    @Test
    void whatAShutdownHasNoTimeForIsCountedAsDropped() {
        IntStream.range(0, 60_000).forEach(i -> count(i % 30_000, VALID, NOW));
        List<HourlyUsage> taken = new ArrayList<>();

        counter.takeAll(taken::isEmpty, taken::addAll);

        assertThat(taken).hasSizeBetween(1, 29_999);
        assertThat(counter.dropped()).isEqualTo(60_000 - 2L * taken.size());
    }

    private void count(int key, CheckCode outcome, long nowMillis) {
        byte[] id = ("key_" + key).getBytes(UTF_8);
        counter.count(SPACE, id, 0, id.length, outcome, nowMillis);
    }

    private List<HourlyUsage> takeAll() {
        List<HourlyUsage> taken = new ArrayList<>();
        counter.takeAll(() -> true, taken::addAll);
        return taken;
    }
}
