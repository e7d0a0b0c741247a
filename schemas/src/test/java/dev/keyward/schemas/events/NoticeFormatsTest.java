package dev.keyward.schemas.events;

import static dev.keyward.schemas.Inputs.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.keyward.schemas.Inputs;
import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyNotices;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.LeakAction;
import dev.keyward.schemas.keys.RateLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stored forms of notices and leak reports. */
class NoticeFormatsTest {
    private static final Instant TIME = Instant.parse("2031-05-01T10:00:00Z");
    private static final Digest DIGEST = Digest.fromHex("ab".repeat(32));
    private static final KeyId KEY = new KeyId("key_1");
    private static final Change.QuotaReached QUOTA =
            new Change.QuotaReached(KEY, new RateLimit(10, CalendarPeriod.MONTH), 80, 7, 8, TIME);
    private static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(EventCodec.class.getResourceAsStream("event.schema.json"));

    @Test
    void events() throws IOException {
        List<String> stored =
                new ArrayList<>(Files.readAllLines(Path.of("src/test/resources/formats/events-v2-notices.jsonl")));
        stored.addAll(Files.readAllLines(Path.of("src/test/resources/formats/events-v2-spending-notices.jsonl")));
        List<Event> events = stored.stream()
                .map(line -> EventCodec.decode(line.getBytes(UTF_8)))
                .toList();

        assertThat(events)
                .extracting(Event::change)
                .containsExactly(
                        new Change.KeyExpiring(KEY, "CI", TIME),
                        new Change.KeyExpired(KEY, "CI", TIME),
                        new Change.KeyLeaked(
                                KEY, "CI", LeakAction.REVOKE, LeakSource.GITHUB, "https://example.com/a", false),
                        new Change.KeyUpdated(
                                KEY, yaml("{enabled: false}"), yaml("{enabled: true}"), null, "Unused for 90 days."),
                        QUOTA,
                        new Change.CreditsLow(null, -3, 5));
        assertThat(events)
                .map(event -> new String(EventCodec.encode(event), UTF_8))
                .isEqualTo(stored);
        assertThat(stored)
                .allSatisfy(line ->
                        assertThat(SCHEMA.validate(line, InputFormat.JSON)).isEmpty());
    }

    @Test
    void actions() {
        assertStored(
                Action.class,
                new Action.NoteQuota(QUOTA),
                "{'type':'note-quota','reached':{'keyId':'key_1','limit':{'limit':10,'per':'month'},'percent':80,'window':7,'used':8,'resetAt':'2031-05-01T10:00:00Z'}}");
        assertStored(
                Action.class,
                new Action.NoteLowCredits(KEY, new Spent(2, 9), 5),
                "{'type':'note-low-credits','keyId':'key_1','spent':{'epoch':2,'amount':9},'below':5}");
        assertStored(
                Action.class,
                new Action.NoteExpiry(KEY, TIME, KeyNotices.Expiry.EXPIRED),
                "{'type':'note-expiry','keyId':'key_1','expiresAt':'2031-05-01T10:00:00Z','notice':'EXPIRED'}");
        assertStored(
                Action.class,
                new Action.DisableIdleKey(KEY, 3, 90),
                "{'type':'disable-idle-key','keyId':'key_1','version':3,'days':90}");
        assertStored(
                Action.class,
                new Action.ReportLeak(KEY, DIGEST, LeakAction.NOTIFY, LeakSource.PUBLIC, "u"),
                "{'type':'report-leak','keyId':'key_1','digest':'" + DIGEST.toHex()
                        + "','action':'notify','source':'public','url':'u'}");
    }

    @Test
    void aKeyNeedsTheSecondVersionOnlyWhileItHasNotices() {
        KeySettings settings = new KeySettings("CI", null, List.of(), true, Json.object(), null, null, TIME);
        KeyNotices.Leak leak = new KeyNotices.Leak(TIME, LeakAction.DISABLE);
        Key key = new Key(
                KEY,
                "test",
                "ada",
                null,
                DIGEST,
                null,
                settings,
                false,
                TIME,
                null,
                0,
                1,
                new KeyNotices(KeyNotices.Expiry.EXPIRING, leak, leak));

        assertStored(
                Key.class,
                key,
                "{'id':'key_1','space':'test','owner':'ada','digest':'" + DIGEST.toHex()
                        + "','settings':{'name':'CI','scopes':[],'enabled':true,'meta':{},'expiresAt':'2031-05-01T10:00:00Z'},"
                        + "'selfServed':false,'createdAt':'2031-05-01T10:00:00Z','generation':0,'version':1,"
                        + "'notices':{'expiry':'EXPIRING','leak':{'reportedAt':'2031-05-01T10:00:00Z','action':'disable'},"
                        + "'graceLeak':{'reportedAt':'2031-05-01T10:00:00Z','action':'disable'}}}");
        assertThat(FormatVersions.of(key.withNotices(new KeyNotices(null, null, null), 2)))
                .isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            notices: {expiringDays: 7}         | 2
            notices: {quotaPercents: [80]}     | 2
            notices: {creditsBelow: 10}        | 2
            leaks: {action: revoke}            | 2
            keys: {disableAfterUnusedDays: 90} | 2
            notices: {quotaPercents: []}       | 1
            leaks: {}                          | 1
            """)
    void aSpaceNeedsTheSecondVersionOnlyIfItAsksForSomething(String section, int version) {
        Change change = new Change.SpaceConfigured(Inputs.space(section));
        byte[] stored = EventCodec.encode(
                new Event("evt_1", ChainId.ofSpace("test"), 1, null, TIME, Actor.SYSTEM, "req_1", change));

        assertThat(change.formatVersion()).isEqualTo(version);
        assertThat(SCHEMA.validate(new String(stored, UTF_8), InputFormat.JSON)).isEmpty();
        assertThat(EventCodec.decode(stored).change()).isEqualTo(change);
    }

    private static <T> void assertStored(Class<T> type, T value, String json) {
        byte[] stored = json.replace('\'', '"').getBytes(UTF_8);
        assertThat(Json.read(stored, type)).isEqualTo(value);
        assertThat(Json.bytes(value)).asString(UTF_8).isEqualTo(new String(stored, UTF_8));
        assertThat(FormatVersions.of(value)).isEqualTo(2);
    }
}
