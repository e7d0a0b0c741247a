package dev.keyward.bench.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.bench.history.Violation.Promise;
import dev.keyward.bench.history.Write.Kind;
import dev.keyward.bench.history.Write.Outcome;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each guarantee is broken on purpose, beside the nearest history that keeps it. */
class HistoryCheckerTest {
    private static final long BOUND = 5_000;
    private static final Digest SECRET = digest("a");

    private final List<Write> writes = new ArrayList<>();
    private final List<Observation> looks = new ArrayList<>();
    private final List<Outage> outages = new ArrayList<>();
    private final List<String> events = new ArrayList<>();

    @BeforeEach
    void aKeyIsCreatedAndConfirmed() {
        created("a", 100);
        writes.add(new Write("a", Kind.CREATE, Outcome.ACKNOWLEDGED, 1, 90, 110, SECRET, true, Map.of()));
    }

    @Test
    void anAnswerFromBeforeAConfirmedWrite() {
        revoked(200);
        write(Kind.REVOKE, Outcome.ACKNOWLEDGED, 210, true, Map.of());
        check("v1", 205, "VALID");
        check("v1", 205, "REVOKED");
        check("v1", 211, "REVOKED");
        expect();

        check("v1", 211, "VALID");
        expect(Promise.CONFIRMED);
    }

    @Test
    void aNewKeyThatDoesNotWorkAtOnce() {
        check("v1", 111, "UNKNOWN_KEY");
        expect(Promise.CONFIRMED);
    }

    @Test
    void aSecretThatOutlivesItsRotation() {
        event(200, new Change.KeyRotated(new KeyId("a"), digest("new"), "kw_", null));
        writes.add(new Write("a", Kind.ROTATE, Outcome.ACKNOWLEDGED, 1, 190, 210, digest("new"), true, Map.of()));
        check("v1", 211, "REVOKED");
        expect();

        check("v1", 211, "VALID");
        expect(Promise.CONFIRMED);
    }

    @Test
    void aStaleAnswerPastTheBoundOrPastTheTimeThatWasNamed() {
        revoked(200);
        write(Kind.REVOKE, Outcome.ACKNOWLEDGED, 210, false, Map.of("v2", 3_000L));
        check("v1", 210 + BOUND, "VALID");
        check("v2", 3_000, "VALID");
        expect();

        check("v1", 211 + BOUND, "VALID");
        check("v2", 3_001, "VALID");
        expect(Promise.BOUNDED, Promise.BOUNDED);
    }

    @Test
    void evenARightAnswerFromAVerifierCutOffPastTheBound() {
        outages.add(new Outage("v1", 1_000, 9_000));
        check("v1", 5_900, "VALID");
        check("v2", 7_000, "VALID");
        looks.add(new Observation("v1", "a", SECRET, 7_000, 7_001, 503, "UNAVAILABLE"));
        expect();

        check("v1", 7_000, "VALID");
        expect(Promise.BOUNDED);
    }

    @Test
    void anOutageReportedAsABadKey() {
        looks.add(new Observation("v1", "a", SECRET, 300, 301, 0, ""));
        expect();

        looks.add(new Observation("v1", "a", SECRET, 300, 301, 401, "UNAVAILABLE"));
        check("v1", 300, "REVOKED");
        expect(Promise.OUTAGE, Promise.OUTAGE);
    }

    @Test
    void aSecretThatWorksThoughNoEventMadeIt() {
        looks.add(new Observation("v1", "a", digest("other"), 300, 301, 200, "VALID"));
        expect(Promise.TRUTHFUL);
    }

    @Test
    void aReadThatMissesAWriteWithoutSayingSo() {
        revoked(200);
        write(Kind.REVOKE, Outcome.ACKNOWLEDGED, 210, false, Map.of());
        looks.add(new Observation("api", "a", null, 211, 212, 200, "revoked"));
        looks.add(new Observation("api", "a", null, 211, 212, 200, Observation.STALE));
        expect();

        looks.add(new Observation("api", "a", null, 211, 212, 200, "active"));
        expect(Promise.READ);
    }

    @Test
    void aLostWrite() {
        write(Kind.REVOKE, Outcome.ACKNOWLEDGED, 210, true, Map.of());
        expect(Promise.NOT_LOST);
    }

    @Test
    void aCreateDoneTwice() {
        event(150, new Change.KeyCreated(new KeyId("twin"), digest("twin"), "kw_", settings("a"), false));
        expect(Promise.NOT_DOUBLED);
    }

    @Test
    void aRotationDoneTwice() {
        event(200, new Change.KeyRotated(new KeyId("a"), digest("first"), "kw_", null));
        event(201, new Change.KeyRotated(new KeyId("a"), digest("second"), "kw_", null));
        writes.add(new Write("a", Kind.ROTATE, Outcome.ACKNOWLEDGED, 2, 190, 210, digest("second"), true, Map.of()));
        expect(Promise.NOT_DOUBLED);
    }

    @Test
    void aWriteDoneThoughItsCallerWasToldThatNothingWas() {
        write(Kind.REVOKE, Outcome.NOT_DONE, 210, false, Map.of());
        expect();

        revoked(300);
        expect(Promise.NOT_DOUBLED);
    }

    @Test
    void aGrantAfterItsDeadlineThoughNotARevocation() {
        write(Kind.REVOKE, Outcome.TIMED_OUT, 210, false, Map.of());
        revoked(60_000);
        writes.add(new Write("b", Kind.CREATE, Outcome.TIMED_OUT, 1, 190, 210, null, false, Map.of()));
        expect();

        created("b", 60_000);
        expect(Promise.DEADLINE);
    }

    @Test
    void anExceededCap() {
        for (String key : List.of("b", "c")) {
            expect();
            created(key, 200);
            writes.add(new Write(key, Kind.CREATE, Outcome.ACKNOWLEDGED, 1, 190, 210, digest(key), true, Map.of()));
        }
        expect(Promise.CAP);
    }

    @Test
    void anEditedEvent() {
        revoked(200);
        write(Kind.REVOKE, Outcome.ACKNOWLEDGED, 210, true, Map.of());
        events.set(0, events.get(0).replace("req_1", "req_2"));
        expect(Promise.CHAIN);
    }

    @Test
    void aStoredSecretEvenAcrossTwoBlocks(@TempDir Path folder) throws IOException {
        String secret = "kw_abcdefghijklmnopqrstuvwxyz234567abcdefghijklmhz47sjy";
        Files.writeString(folder.resolve("prefix.log"), secret.substring(0, 9));
        assertThat(SecretScan.of(folder)).isEmpty();

        Files.writeString(folder.resolve("0.log"), " ".repeat((1 << 20) - 20) + secret);
        assertThat(SecretScan.of(folder)).extracting(Violation::promise).containsExactly(Promise.SECRET);
    }

    private void expect(Promise... broken) {
        assertThat(HistoryChecker.check(new History(2, BOUND, writes, looks, outages, events)))
                .extracting(Violation::promise)
                .containsExactly(broken);
    }

    private void write(Kind kind, Outcome outcome, long endedAt, boolean confirmed, Map<String, Long> pending) {
        writes.add(new Write("a", kind, outcome, 1, endedAt - 20, endedAt, null, confirmed, pending));
    }

    private void check(String node, long at, String code) {
        looks.add(new Observation(node, "a", SECRET, at, at + 1, 200, code));
    }

    private void created(String key, long at) {
        event(at, new Change.KeyCreated(new KeyId(key), digest(key), "kw_", settings(key), false));
    }

    private void revoked(long at) {
        event(at, new Change.KeyRevoked(new KeyId("a"), null));
    }

    private void event(long at, Change change) {
        Digest previous = events.isEmpty() ? null : digest(events.get(events.size() - 1));
        long sequence = events.size() + 1L;
        Event event = new Event(
                "e" + sequence,
                new ChainId("faults", "ada"),
                sequence,
                previous,
                Instant.ofEpochMilli(at),
                Actor.SYSTEM,
                "req_1",
                change);
        events.add(new String(EventCodec.encode(event), UTF_8));
    }

    private static KeySettings settings(String name) {
        return new KeySettings(name, null, List.of(), true, Json.object(), null, null, null);
    }

    private static Digest digest(String text) {
        return Digest.of(text.getBytes(UTF_8));
    }
}
