package dev.keyward.registry.readmodel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.usage.HourlyUsage;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UsageQueriesTest {
    private static final KeyId ONE = new KeyId("key_one");
    private final Instant hour = Instant.now().truncatedTo(ChronoUnit.HOURS).minus(Duration.ofDays(1));

    @Test
    void theSpacesSumFollowsTotalsThatAreReplacedAndExpire(@TempDir Path directory) {
        try (LocalStore store = LocalStore.openOrRebuild(directory, 1 << 20)) {
            UsageQueries usage = new UsageQueries(store);
            HourlyUsage last = new HourlyUsage("shop", ONE, hour, Map.of(CheckCode.VALID, 5L), hour.plusSeconds(9));
            fold(store, new HourlyUsage("shop", ONE, hour, Map.of(CheckCode.VALID, 2L), hour.plusSeconds(1)), false);
            fold(store, last, false);
            fold(store, new HourlyUsage("shop", null, hour, Map.of(CheckCode.UNKNOWN_KEY, 7L), null), false);
            assertThat(counts(usage, null)).containsExactly(Map.of(CheckCode.VALID, 5L, CheckCode.UNKNOWN_KEY, 7L));
            assertThat(counts(usage, ONE)).containsExactly(Map.of(CheckCode.VALID, 5L));

            fold(store, last, true);
            assertThat(counts(usage, null)).containsExactly(Map.of(CheckCode.UNKNOWN_KEY, 7L));
            assertThat(counts(usage, ONE)).isEmpty();
            assertThat(usage.lastUsedAt("shop", ONE)).isEqualTo(hour.plusSeconds(9));
        }
    }

    @Test
    void aTotalOfAnEarlierHourDoesNotTakeTheLastUseBack(@TempDir Path directory) {
        try (LocalStore store = LocalStore.openOrRebuild(directory, 1 << 20)) {
            Instant hourBefore = hour.minusSeconds(3_600);
            HourlyUsage late = new HourlyUsage("shop", ONE, hourBefore, Map.of(CheckCode.VALID, 1L), hourBefore);
            fold(store, new HourlyUsage("shop", ONE, HourlyUsage.EARLIER, Map.of(), hour.plusSeconds(5)), false);
            fold(store, late, false);
            assertThat(new UsageQueries(store).lastUsedAt("shop", ONE)).isEqualTo(hour.plusSeconds(5));

            fold(store, new HourlyUsage("shop", ONE, hour, Map.of(CheckCode.VALID, 1L), hour.plusSeconds(9)), false);
            fold(store, late, false);
            assertThat(new UsageQueries(store).lastUsedAt("shop", ONE)).isEqualTo(hour.plusSeconds(9));
        }
    }

    private List<Map<CheckCode, Long>> counts(UsageQueries usage, KeyId key) {
        return usage
                .hours("shop", key, hour.plusSeconds(1_800), Instant.MAX, new PageRequest(10, null))
                .items()
                .stream()
                .map(found -> found.counts().keySet().stream()
                        .map(CheckCode::valueOf)
                        .collect(Collectors.toMap(code -> code, found::count)))
                .toList();
    }

    private static void fold(LocalStore store, HourlyUsage total, boolean expired) {
        StoreBatch batch = new StoreBatch(store::get);
        UsageQueries.fold(
                new ConsumerRecord<>(
                        "totals", 0, 0, total.recordKey(), expired ? null : HourlyUsage.CODEC.encode(total)),
                batch);
        store.write(batch);
    }
}
