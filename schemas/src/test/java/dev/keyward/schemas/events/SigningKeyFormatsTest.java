package dev.keyward.schemas.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.schemas.Inputs;
import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.SigningKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The stored forms of the keys that sign access tokens. */
class SigningKeyFormatsTest {
    private static final String HEX = "ab".repeat(32);
    private static final SigningKeyPair PAIR = new SigningKeyPair("b", "p", Digest.fromHex(HEX), "s", null);
    private static final SigningKeys KEYS =
            new SigningKeys(PAIR, PAIR, List.of(PAIR.retiredUntil(Instant.parse("2031-05-01T10:00:00Z"))));
    private static final String PUBLIC_PART = "{'id':'b','publicKey':'p','bindingKey':'" + HEX + "'";

    @Test
    void theEvent() throws IOException {
        String stored = Files.readString(Path.of("src/test/resources/formats/events-v2-signing-keys.jsonl"))
                .strip();
        Event event = EventCodec.decode(stored.getBytes(UTF_8));

        assertThat(event.change()).isEqualTo(new Change.SigningKeysChanged(SigningKeys.Cause.ROTATED, "b", KEYS));
        assertThat(EventCodec.encode(event)).asString(UTF_8).isEqualTo(stored);
    }

    @Test
    void theStateRecord() {
        StateRecord record = new StateRecord.OfSigningKeys("shop", KEYS);
        byte[] key = {'T', 4, 's', 'h', 'o', 'p'};
        byte[] value = json("{'v':2,'current':%1$s},'next':%1$s},'retired':[%1$s,'endsAt':'2031-05-01T10:00:00Z'}]}"
                .formatted(PUBLIC_PART));

        assertThat(StateCodec.key(record)).isEqualTo(key);
        assertThat(StateCodec.value(record)).isEqualTo(value);
        assertThat(StateCodec.decode(key, value)).isEqualTo(record);
    }

    @Test
    void theAction() {
        Action action = new Action.ChangeSigningKeys(SigningKeys.Cause.RESEALED, List.of(PAIR));

        assertThat(Json.read(
                        json("{'type':'change-signing-keys','cause':'resealed','keys':[" + PUBLIC_PART
                                + ",'sealedPrivateKey':'s'}]}"),
                        Action.class))
                .isEqualTo(action);
        assertThat(action.formatVersion()).isEqualTo(2);
    }

    @Test
    void theSectionOfTheSpaceFile() {
        Space space = Inputs.space("tokens: {audience: api}");

        assertThat(Json.bytes(space.tokens()))
                .isEqualTo(json("{'audience':'api','lifetimeSeconds':900,'typ':'at+jwt'}"));
        assertThat(FormatVersions.of(space)).isEqualTo(2);
        Map.of(
                        "{}",
                        "tokens.audience",
                        "{audience: a, lifetimeSeconds: 3601}",
                        "tokens.lifetimeSeconds",
                        "{audience: a, typ: jwt}",
                        "tokens.typ")
                .forEach((section, field) -> assertThatThrownBy(() -> Inputs.space("tokens: " + section))
                        .hasMessageContaining(field));
        assertThatThrownBy(() -> SpaceFile.read(Space.ADMIN, Inputs.yaml("{keyPrefix: a_, tokens: {audience: a}}")))
                .hasMessageContaining("admin keys");
    }

    private static byte[] json(String text) {
        return text.replace('\'', '"').getBytes(UTF_8);
    }
}
