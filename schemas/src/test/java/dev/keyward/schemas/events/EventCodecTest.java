package dev.keyward.schemas.events;

import static dev.keyward.schemas.Inputs.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.keyward.schemas.Inputs;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventCodecTest {
    private static final Instant TIME = Instant.parse("2031-05-01T10:00:00.123Z");
    private static final Digest DIGEST = Digest.fromHex("ab".repeat(32));
    private static final KeyId KEY = new KeyId("key_1");
    private static final KeySettings FULL = new KeySettings(
            "CI",
            "Builds",
            List.of("a"),
            true,
            yaml("{plan: pro}"),
            List.of(new RateLimit(5, 60)),
            List.of("10.0.0.0/8"),
            TIME);
    private static final KeySettings BARE = new KeySettings("CI", null, List.of(), false, yaml("{}"), null, null, null);
    private static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(EventCodec.class.getResourceAsStream("event.schema.json"));

    /** The events of {@code events-v1.jsonl}, in its order. */
    static List<Event> events() {
        return Stream.of(
                        new Change.KeyCreated(KEY, DIGEST, "kw_abcdef", FULL, true),
                        new Change.KeyImported(KEY, DIGEST, "old_", FULL, TIME, TIME),
                        new Change.KeyImported(KEY, DIGEST, null, BARE, TIME, null),
                        new Change.KeyUpdated(
                                KEY, yaml("{description: null}"), yaml("{description: Builds}"), null, null),
                        new Change.KeyRotated(KEY, DIGEST, "kw_ghijkl", TIME),
                        new Change.KeyRevoked(KEY, "Leaked\nin a log"),
                        new Change.OwnerUpdated(yaml("{enabled: false}"), yaml("{enabled: null}")),
                        new Change.OwnerKeysRevoked(3, null),
                        new Change.SpaceConfigured(Inputs.space("scopes: [{name: a}]")))
                .map(EventCodecTest::event)
                .toList();
    }

    /** The events of {@code events-v2.jsonl}. */
    static List<Event> eventsOfVersion2() {
        return Stream.of(
                        new Change.KeyUpdated(KEY, yaml("{scopes: [a]}"), yaml("{scopes: [a, b]}"), true, null),
                        new Change.InstallationUpgraded(2, DIGEST))
                .map(EventCodecTest::event)
                .toList();
    }

    private static List<String> stored(int version) throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/formats/events-v" + version + ".jsonl"));
    }

    private static Event event(Change change) {
        return !EventType.of(change).hasOwner()
                ? new Event("evt_1", ChainId.ofSpace("test"), 1, null, TIME, Actor.SYSTEM, "req_1", change)
                : new Event(
                        "evt_2",
                        new ChainId("test", "Дима/7"),
                        10,
                        DIGEST,
                        TIME,
                        new Actor(Actor.Kind.ADMIN_KEY, "key_0", "192.0.2.1"),
                        "req_2",
                        change);
    }

    private static List<?> faults(Object json) {
        return SCHEMA.validate(json.toString(), InputFormat.JSON);
    }

    @Test
    void storedEventsOfEveryTypeAreStillRead() throws IOException {
        List<Event> read = Stream.concat(stored(1).stream(), stored(2).stream())
                .map(line -> EventCodec.decode(line.getBytes(UTF_8)))
                .toList();
        assertThat(read)
                .isEqualTo(Stream.concat(events().stream(), eventsOfVersion2().stream())
                        .toList());
    }

    @Test
    void everyTypeHasAStoredEvent() throws IOException {
        List<String> lines = new ArrayList<>();
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(Path.of("src/test/resources/formats"), "events-*.jsonl")) {
            for (Path file : files) {
                lines.addAll(Files.readAllLines(file));
            }
        }
        assertThat(lines)
                .map(line -> EventCodec.decode(line.getBytes(UTF_8)).type())
                .containsOnly(EventType.values());
    }

    @Test
    void eachIsWrittenInTheLowestVersionThatCanSayIt() throws IOException {
        assertThat(events())
                .map(event -> new String(EventCodec.encode(event), UTF_8))
                .isEqualTo(stored(1));
        assertThat(eventsOfVersion2())
                .map(event -> new String(EventCodec.encode(event), UTF_8))
                .isEqualTo(stored(2));
    }

    @ParameterizedTest
    @MethodSource({"events", "eventsOfVersion2"})
    void anEventIsOneLineThatMatchesTheSchemaAndReadsBack(Event event) {
        String stored = new String(EventCodec.encode(event), UTF_8);
        assertThat(stored).doesNotContain("\n");
        assertThat(faults(stored)).isEmpty();
        assertThat(EventCodec.decode(stored.getBytes(UTF_8))).isEqualTo(event);
        assertThat(EventCodec.withoutDigests(EventCodec.encode(event))
                        .get("data")
                        .toString())
                .doesNotContain(DIGEST.toHex());
    }

    @ParameterizedTest
    @ValueSource(strings = {"audio", "links", "media", "radio", "research"})
    void theSchemaCoversTheExampleSpaces(String id) throws IOException {
        Space space = SpaceFile.read(id, yaml(Files.readString(Path.of("../examples/spaces", id + ".yaml"))));
        assertThat(faults(EventCodec.withoutDigests(EventCodec.encode(event(new Change.SpaceConfigured(space))))))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{id: null}",
                "{time: null}",
                "{sequence: null}",
                "{formatversion: 3}",
                "{type: dev.keyward.key.eaten}",
                "{data: null}",
                "{data: {space: null}}",
                "{data: {owner: null}}",
                "{data: {actor: {kind: cat}}}",
                "{data: {digest: abc}}",
                "{data: {selfServed: null}}",
                "{data: {settings: {enabled: null}}}",
                "{data: {settings: {scopes: [null]}}}"
            })
    void theCodecAndTheSchemaBothRefuseADamagedEvent(String damage) {
        ObjectNode damaged = Json.merge(Json.read(EventCodec.encode(events().get(0)), JsonNode.class), yaml(damage));
        assertThat(faults(damaged)).isNotEmpty();
        assertThatThrownBy(() -> EventCodec.decode(Json.bytes(damaged))).isInstanceOf(UnreadableRecordException.class);
    }

    @Test
    void theSchemaKnowsEveryField() {
        ObjectNode event = EventCodec.withoutDigests(EventCodec.encode(event(new Change.KeyRevoked(KEY, null))));
        assertThat(faults(event)).isEmpty();
        assertThat(faults(Json.merge(event, yaml("{data: {count: 1}}")))).isNotEmpty();
    }

    @Test
    void aChainsPartitionIsTheCrc32OfItsKey() {
        assertThat(ChainId.ofSpace("123456789").partition(1000)).isEqualTo((int) (0xCBF43926L % 1000));
        assertThat(new ChainId("test", "a/b").recordKey()).asString(UTF_8).isEqualTo("test/a/b");
    }
}
