package dev.keyward.verifier.replica;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cache in front of a real store, with the test in the follower's place. */
class ReplicaTest {
    private static final long NOW = 1_800_000_000_000L;
    private static final List<String> SPACES = List.of("a", "b");
    private static final List<String> SCOPES = List.of("read", "write", "admin");

    @TempDir
    private Path files;

    private LocalStore store;
    private Replica replica;

    @AfterEach
    void close() {
        store.close();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 64 << 20})
    void everyAnswerIsThatOfTheLastRecords(long cacheBytes) {
        open(cacheBytes);
        Random random = new Random(cacheBytes);
        Map<String, StateRecord.OfSecret> keys = new HashMap<>();
        Map<String, Owner> owners = new HashMap<>();
        for (int step = 0; step < 40_000; step++) {
            String space = SPACES.get(random.nextInt(2));
            int number = random.nextInt(600);
            int choice = random.nextInt(1000);
            if (choice < 200) {
                keys.put(space + number, anyKey(space, number, random));
                apply(List.of(keys.get(space + number)));
            } else if (choice < 230) {
                Owner owner = anyOwner(space, random);
                owners.put(space + owner.name(), owner);
                apply(List.of(new StateRecord.OfOwner(owner)));
            } else if (choice < 233) {
                apply(List.of(space(space, random.nextBoolean())));
            } else if (choice == 233) {
                replica.withdrawn();
            } else {
                StateRecord.OfSecret expected = keys.get(space + number);
                KnownKey key = key(space, number);
                assertThat(key == null ? null : key.record()).isEqualTo(expected);
                if (key != null) {
                    assertJoined(key, owners.getOrDefault(space + key.owner(), Owner.untouched(space, key.owner())));
                }
            }
        }
    }

    /** Each step rotates a key: the next secret is made, and the last one revoked. Readers trail the writer. */
    @ParameterizedTest
    @ValueSource(longs = {1, 64 << 20})
    void readersSeeNoTornOrStaleKeyWhileAWriterRevokesRotatesAndGrows(long cacheBytes) throws Exception {
        open(cacheBytes);
        apply(List.of(plainKey(0, false)));
        AtomicInteger confirmed = new AtomicInteger();
        AtomicBoolean writing = new AtomicBoolean(true);
        Runnable reader = () -> {
            Random random = new Random();
            do {
                int newest = confirmed.get();
                int number =
                        random.nextBoolean() ? Math.max(0, newest - random.nextInt(2)) : random.nextInt(newest + 1);
                StateRecord.OfSecret seen = requireNonNull(key("a", number)).record();
                assertThat(seen).isEqualTo(plainKey(number, number < newest || seen.revoked()));
            } while (writing.get());
        };
        Preloader preloader = replica.newPreloader();
        Runnable preloading = () -> {
            while (writing.get()) {
                preloader.start();
                preloader.work();
            }
        };
        ExecutorService threads = Executors.newFixedThreadPool(3);
        List<Future<?>> running = List.of(threads.submit(reader), threads.submit(reader), threads.submit(preloading));
        try {
            for (int number = 1; number <= 15_000; number++) {
                apply(List.of(plainKey(number, false), plainKey(number - 1, true)));
                confirmed.set(number);
            }
        } finally {
            writing.set(false);
            threads.shutdown();
            for (Future<?> each : running) {
                each.get();
            }
        }

        for (int number = 0; number < confirmed.get(); number++) {
            assertThat(requireNonNull(key("a", number)).statusAt(NOW)).isEqualTo(KeyStatus.REVOKED);
        }
    }

    @Test
    void onceChecksHaveSpreadTheOtherKeysNeedNoStore() {
        open(64 << 20);
        int keys = Preloader.LOADS_TO_START + 1_000;
        apply(IntStream.range(0, keys)
                .<StateRecord>mapToObj(n -> plainKey(n, false))
                .toList());
        Preloader preloader = replica.newPreloader();
        IntStream.range(0, Preloader.LOADS_TO_START)
                .forEach(n -> assertThat(key("a", n)).isNotNull());

        preloader.work();
        store.close();

        assertThat(requireNonNull(key("a", keys - 1)).record()).isEqualTo(plainKey(keys - 1, false));
    }

    @Test
    void keysBeyondTheNumberedListsOfScopesKeepTheirOwn() {
        open(64 << 20);
        List<StateRecord> keys = new ArrayList<>();
        for (int n = 0; n < 9_000; n++) {
            keys.add(new StateRecord.OfSecret(
                    "a",
                    digest(n),
                    new KeyId("k"),
                    "o",
                    0,
                    false,
                    true,
                    false,
                    null,
                    null,
                    "",
                    List.of("s" + n),
                    null,
                    null,
                    "{}"));
        }
        apply(keys);

        for (int n = 0; n < keys.size(); n++) {
            assertThat(requireNonNull(key("a", n)).record()).isEqualTo(keys.get(n));
        }
    }

    @Test
    void aKeyIsNeverJoinedWithTheOwnerFromBeforeItsBatch() {
        open(64 << 20);
        apply(List.of(plainKey(0, false)));
        Owner denied = new Owner("a", "ada", new OwnerSettings(null, List.of("read"), null, Json.object()), 0, 1);
        StoreBatch batch = batchOf(List.of(new StateRecord.OfOwner(denied), plainKey(1, false)));
        assertThat(requireNonNull(key("a", 0)).scopes().allows("read")).isTrue();

        store.write(batch);

        for (int check = 0; check < 2; check++) {
            assertThat(requireNonNull(key("a", 1)).scopes().allows("read")).isFalse();
        }
    }

    @Test
    void allSpacesShareOneCacheOfAllowLists() {
        open(1);
        apply(SPACES.stream()
                .<StateRecord>map(space -> new StateRecord.OfSecret(
                        space,
                        digest(0),
                        new KeyId("k"),
                        "o",
                        0,
                        false,
                        true,
                        false,
                        null,
                        null,
                        "",
                        List.of(),
                        null,
                        List.of("10.0.0.1"),
                        "{}"))
                .toList());

        assertThat(requireNonNull(key("a", 0)).allowedIps())
                .isNotNull()
                .isSameAs(requireNonNull(key("b", 0)).allowedIps());
    }

    private void assertJoined(KnownKey key, Owner owner) {
        StateRecord.OfSecret stored = key.record();
        Space space = requireNonNull(replica.space(stored.space())).file();
        boolean revoked = stored.revoked()
                || stored.generation() < owner.generation()
                || (stored.graceEndsAt() != null && stored.graceEndsAt().toEpochMilli() <= NOW);
        List<RateLimit> ownerLimits = owner.settings().limits();
        assertThat(key.statusAt(NOW)).isEqualTo(KeyStatus.of(revoked, stored.expiresAt(), stored.enabled(), NOW));
        assertThat(key.ownerEnabled())
                .isEqualTo(owner.settings().enabledOr(space.owners().enabledByDefault()));
        assertThat(key.scopes().names())
                .isEqualTo(new ScopeRules(space)
                        .resolve(stored.scopes(), owner.settings().deniedScopes(), stored.selfServed())
                        .names());
        assertThat(key.limits())
                .isEqualTo(stored.limits() == null ? space.limits().perKey() : stored.limits());
        assertThat(key.ownerAllowance().limits())
                .isEqualTo(ownerLimits == null ? space.limits().perOwner() : ownerLimits);
        assertThat(key.allowedIps() == null).isEqualTo(stored.allowedIps() == null);
    }

    private void open(long cacheBytes) {
        store = LocalStore.openOrRebuild(files, 1 << 20);
        replica = new Replica(store, cacheBytes, reached -> {}, () -> {});
        SPACES.forEach(id -> apply(List.of(space(id, true))));
    }

    private void apply(List<StateRecord> records) {
        store.write(batchOf(records));
        replica.applied(Offsets.zero(1));
    }

    private StoreBatch batchOf(List<StateRecord> records) {
        StoreBatch batch = new StoreBatch(store::get);
        for (StateRecord record : records) {
            replica.apply(new ConsumerRecord<>("state", 0, 0, StateCodec.key(record), StateCodec.value(record)), batch);
        }
        return batch;
    }

    private @Nullable KnownKey key(String space, int number) {
        return replica.key(requireNonNull(replica.space(space)), digest(number));
    }

    private static StateRecord space(String id, boolean lenient) {
        List<RateLimit> limits = List.of(new RateLimit(lenient ? 100 : 1, 60));
        return new StateRecord.OfSpace(SpaceFile.read(
                id,
                Json.tree(Map.of(
                        "keyPrefix", id + "_",
                        "owners", Map.of("enabledByDefault", lenient),
                        "limits", Map.of(lenient ? "perKey" : "perOwner", limits),
                        "scopes",
                                List.of(
                                        Map.of("name", "read"),
                                        Map.of("name", "write", "grants", lenient ? List.of("read") : List.of()),
                                        Map.of("name", "admin", "adminOnly", true))))));
    }

    private static StateRecord.OfSecret plainKey(int number, boolean revoked) {
        return new StateRecord.OfSecret(
                "a",
                digest(number),
                new KeyId("key_" + number),
                "ada",
                0,
                revoked,
                true,
                false,
                null,
                null,
                (revoked ? "rotated " : "") + number,
                List.of("read"),
                null,
                null,
                "{}");
    }

    private static StateRecord.OfSecret anyKey(String space, int number, Random random) {
        return new StateRecord.OfSecret(
                space,
                digest(number),
                new KeyId("key_" + random.nextInt()),
                "zoë" + random.nextInt(40),
                random.nextInt(3),
                random.nextInt(5) == 0,
                random.nextInt(5) > 0,
                random.nextBoolean(),
                anyTime(random),
                anyTime(random),
                "ü".repeat(random.nextInt(100)),
                anyScopes(random),
                anyLimits(random),
                random.nextInt(4) == 0 ? List.of("10.0.0." + random.nextInt(256)) : null,
                "{\"m\":\"" + "m".repeat(random.nextInt(random.nextInt(100) == 0 ? 70_000 : 100)) + "\"}");
    }

    private static Owner anyOwner(String space, Random random) {
        Boolean enabled = random.nextBoolean() ? null : Boolean.valueOf(random.nextBoolean());
        return new Owner(
                space,
                "zoë" + random.nextInt(30),
                new OwnerSettings(enabled, anyScopes(random), anyLimits(random), Json.object()),
                random.nextInt(2),
                1);
    }

    private static @Nullable Instant anyTime(Random random) {
        return random.nextInt(4) > 0
                ? null
                : Instant.ofEpochMilli(NOW + random.nextInt(3) - 1).plusNanos(7);
    }

    private static List<String> anyScopes(Random random) {
        return SCOPES.stream().filter(scope -> random.nextInt(3) == 0).toList();
    }

    private static @Nullable List<RateLimit> anyLimits(Random random) {
        return random.nextBoolean()
                ? null
                : random.ints(random.nextInt(3), 1, 1000)
                        .mapToObj(n -> new RateLimit(n, n + 1))
                        .toList();
    }

    private static Digest digest(int number) {
        return Secret.of("secret-" + number).digest();
    }
}
