package dev.keyward.registry.readmodel;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.answers.SummaryAnswer;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.KeyStatus;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpaceTotalsTest {
    private static final Instant START = Instant.parse("2031-05-01T10:00:00Z");

    private final Random random = new Random(1);
    private final List<Key> keys = new ArrayList<>();

    @Test
    void theTotalsAreThoseOfCountingEveryKeyAtAnyMoment(@TempDir Path directory) {
        try (LocalStore store = LocalStore.openOrRebuild(directory, 1 << 20)) {
            for (int round = 0; round < 300; round++) {
                StoreBatch batch = new StoreBatch(store::get);
                for (int step = 0; step < 8; step++) {
                    change(new SpaceTotals(batch, "shop"));
                }
                store.write(batch);
                Instant edge = requireNonNullElse(
                        keys.get(random.nextInt(keys.size())).settings().expiresAt(), START);
                for (Instant now : List.of(time(), edge, edge.plusMillis(1))) {
                    assertThat(SpaceTotals.read(store, "shop", now).keys())
                            .isEqualTo(new SummaryAnswer.Keys(
                                    keys.size(),
                                    count(KeyStatus.ACTIVE, now),
                                    count(KeyStatus.DISABLED, now),
                                    count(KeyStatus.EXPIRED, now),
                                    count(KeyStatus.REVOKED, now)));
                }
            }
            assertThat(SpaceTotals.read(store, "sho", START).keys().total()).isZero();
        }
    }

    private void change(SpaceTotals totals) {
        int choice = random.nextInt(100);
        String owner = "owner-" + random.nextInt(5);
        if (choice < 40 || keys.isEmpty()) {
            Key key = new Key(
                    new KeyId("key_" + keys.size()),
                    "shop",
                    owner,
                    null,
                    Digest.of(new byte[0]),
                    null,
                    settings(),
                    false,
                    START,
                    null,
                    0,
                    0,
                    null);
            keys.add(key);
            totals.keyChanged(null, key);
        } else if (choice < 98) {
            int place = keys.size() - 1 - random.nextInt(Math.min(keys.size(), 60));
            Key before = keys.get(place);
            keys.set(place, choice < 90 ? before.withSettings(settings(), false, 0) : before.revoked(START, 0));
            totals.keyChanged(before, keys.get(place));
        } else {
            totals.allRevoked(
                    owner,
                    keys.stream()
                            .filter(key -> key.owner().equals(owner) && !key.isRevoked())
                            .count());
            keys.replaceAll(key -> key.owner().equals(owner) ? key.revoked(START, 0) : key);
        }
    }

    private KeySettings settings() {
        ObjectNode settings = Json.object().put("name", "k").put("enabled", random.nextInt(3) > 0);
        settings.putArray("scopes");
        settings.putObject("meta");
        return Json.read(
                random.nextInt(4) == 0 ? settings : settings.put("expiresAt", time().toString()), KeySettings.class);
    }

    /** From a millisecond to decades away, so that times differ in each of their bytes, and some are equal. */
    private Instant time() {
        return START.plusMillis(random.nextLong() >> (23 + random.nextInt(41)));
    }

    private long count(KeyStatus status, Instant now) {
        return keys.stream().filter(key -> key.statusAt(now) == status).count();
    }
}
