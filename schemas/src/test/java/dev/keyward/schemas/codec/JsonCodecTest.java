package dev.keyward.schemas.codec;

import static dev.keyward.schemas.Inputs.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageReport;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The literals are stored bytes of format version 1. They never change: a new format gets new ones beside them. */
class JsonCodecTest {
    private static final Instant TIME = Instant.parse("2031-05-01T10:00:00Z");
    private static final Digest DIGEST = Digest.fromHex("ab".repeat(32));
    private static final KeyId KEY = new KeyId("key_1");
    private static final KeySettings SETTINGS =
            new KeySettings("CI", null, List.of("a"), true, yaml("{}"), null, null, null);
    private static final String COMMAND = """
            {"v":1,"id":"c","chain":{"space":"test","owner":"o"},"actor":{"kind":"root","id":"root"},"requestId":"r",
            "deadline":"2031-05-01T10:00:00Z","idempotency":{"key":"DIGEST","fingerprint":"DIGEST","sealed":"s"},
            "action":{"type":"create-key","keyId":"key_1","digest":"DIGEST","prefix":"kw_a",
            "settings":{"name":"CI","scopes":["a"],"enabled":true,"meta":{}},
            "policy":{"maxKeys":10,"ownersEnabledByDefault":true},"selfServed":false,"enablesOwner":true}}""";

    private static byte[] bytes(String stored) {
        return stored.replace("DIGEST", DIGEST.toHex()).getBytes(UTF_8);
    }

    private static <T> void assertStored(JsonCodec<T> codec, T value, String stored) {
        assertThat(codec.decode(bytes(stored))).isEqualTo(value);
        assertThat(codec.decode(codec.encode(value))).isEqualTo(value);
    }

    private static Command command(Action action) {
        return new Command(
                "c",
                new ChainId("test", "o"),
                new Actor(Actor.Kind.ROOT, "root", null),
                "r",
                TIME,
                new Idempotency(DIGEST, DIGEST, "s"),
                action);
    }

    record AllOptional(@Nullable String text) {}

    @Test
    void aRecordWithNothingButNullsCanBeReadBack() {
        JsonCodec<AllOptional> codec = new JsonCodec<>(AllOptional.class);

        assertThat(codec.decode(codec.encode(new AllOptional(null)))).isEqualTo(new AllOptional(null));
    }

    @Test
    void aCommand() {
        Action create = new Action.CreateKey(
                KEY, DIGEST, "kw_a", SETTINGS, new CreationPolicy(10, null, true, null), false, true, null);
        assertStored(Command.CODEC, command(create), COMMAND);
    }

    @Test
    void theOtherActions() {
        Map.of(
                        "{type: update-key, keyId: key_1, patch: {expiresAt: null}, ifVersion: 2}",
                                new Action.UpdateKey(KEY, yaml("{expiresAt: null}"), 2L, null),
                        "{type: rotate-key, keyId: key_1, digest: DIGEST, prefix: kw_b, graceSeconds: 9}",
                                new Action.RotateKey(KEY, DIGEST, "kw_b", 9, null),
                        "{type: revoke-key, keyId: key_1, reason: Leaked}", new Action.RevokeKey(KEY, "Leaked", null),
                        "{type: update-owner, patch: {enabled: false}}",
                                new Action.UpdateOwner(yaml("{enabled: false}"), null),
                        "{type: revoke-owner-keys}", new Action.RevokeOwnerKeys(null),
                        "{type: recall, otherwise: {code: CONFLICT, message: m}}",
                                new Action.Recall(Refusal.of(ErrorCode.CONFLICT, "m")),
                        "{type: remember}", new Action.Remember())
                .forEach((stored, action) -> assertStored(
                        Command.CODEC,
                        command(action),
                        yaml(COMMAND).set("action", yaml(stored)).toString()));
    }

    @Test
    void replies() {
        Key key = new Key(
                KEY, "test", "o", "kw_a", DIGEST, new Key.Grace(DIGEST, TIME), SETTINGS, false, TIME, null, 1, 4, null);
        assertStored(Reply.CODEC, Reply.accepted(TIME, new Result.KeyResult(key, 3)), """
                {"v":1,"time":"2031-05-01T10:00:00Z","result":{"key":{"id":"key_1","space":"test","owner":"o",
                "prefix":"kw_a","digest":"DIGEST","grace":{"digest":"DIGEST","endsAt":"2031-05-01T10:00:00Z"},
                "settings":{"name":"CI","scopes":["a"],"enabled":true,"meta":{}},"selfServed":false,
                "createdAt":"2031-05-01T10:00:00Z","generation":1,"version":4},"liveKeys":3,"revokedKeys":0},
                "replayed":false}""");
        assertStored(
                Reply.CODEC,
                Reply.refused(
                        TIME, Refusal.of(ErrorCode.CREATION_RATE_LIMITED, "m").retryAfter(7)),
                """
                {"v":1,"time":"2031-05-01T10:00:00Z",
                "refusal":{"code":"CREATION_RATE_LIMITED","message":"m","retryAfterSeconds":7},"replayed":false}""");
    }

    @Test
    void fleetAndCounterRecords() {
        assertStored(
                Announcement.CODEC,
                new Announcement("eu-1", "r", "eu", true, 900_000L, "t", List.of(4L, 0L), null, null),
                """
                {"v":1,"id":"eu-1","run":"r","region":"eu","answering":true,"maxStalenessMillis":900000,
                "stateTopicId":"t","positions":[4,0]}""");
        assertStored(SharedCount.CODEC, new SharedCount("r", "key/test/key_1", 60, 120, 5), """
                {"v":1,"run":"r","subject":"key/test/key_1","windowSeconds":60,"windowStart":120,"count":5}""");
    }

    @Test
    void usageRecords() {
        HourlyUsage used = new HourlyUsage("test", KEY, TIME, Map.of(CheckCode.VALID, 2L), TIME.plusSeconds(5));
        assertThat(used.recordKey()).asString(UTF_8).isEqualTo("2031-05-01T10:00:00Z/test/key_1");
        assertStored(HourlyUsage.CODEC, used.plus(used), """
                {"v":1,"space":"test","keyId":"key_1","hour":"2031-05-01T10:00:00Z","counts":{"VALID":4},
                "lastUsedAt":"2031-05-01T10:00:05Z"}""");
        HourlyUsage unknown = new HourlyUsage("test", null, TIME, Map.of(CheckCode.UNKNOWN_KEY, 1L), null);
        assertStored(UsageReport.CODEC, new UsageReport("eu-1", List.of(unknown)), """
                {"v":1,"verifier":"eu-1",
                "entries":[{"space":"test","hour":"2031-05-01T10:00:00Z","counts":{"UNKNOWN_KEY":1}}]}""");
    }

    @Test
    void aFieldFromALaterReleaseIsIgnored() {
        assertThat(Command.CODEC.decode(
                        Json.bytes(Json.merge(Json.read(bytes(COMMAND), JsonNode.class), yaml("{later: 1}")))))
                .isEqualTo(Command.CODEC.decode(bytes(COMMAND)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{v: null}",
                "{v: 3}",
                "{v: 12}",
                "{id: null}",
                "{deadline: soon}",
                "{deadline: {}}",
                "{chain: {space: null}}",
                "{action: null}",
                "{action: {type: eat-key}}",
                "{action: {keyId: null}}",
                "{action: {digest: 7}}",
                "{action: {policy: {maxKeys: null}}}",
                "{action: {settings: {meta: null}}}",
                "{action: {settings: {meta: 1}}}"
            })
    void aRecordWithAMissingOrWrongPartIsUnreadable(String damage) {
        byte[] damaged = Json.bytes(Json.merge(Json.read(bytes(COMMAND), JsonNode.class), yaml(damage)));
        assertThatThrownBy(() -> Command.CODEC.decode(damaged)).isInstanceOf(UnreadableRecordException.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "null", "[]", "{\"v\":1,", "\0\1\2", "{\"v\":1,\"time\":\"yesterday\",\"replayed\":false}"})
    void garbageIsUnreadable(String garbage) {
        assertThatThrownBy(() -> Reply.CODEC.decode(bytes(garbage))).isInstanceOf(UnreadableRecordException.class);
    }
}
