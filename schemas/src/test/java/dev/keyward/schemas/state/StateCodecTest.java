package dev.keyward.schemas.state;

import static dev.keyward.schemas.Inputs.yaml;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.schemas.Inputs;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The literals are stored bytes of format version 1. They never change: a new format gets new ones beside them. */
class StateCodecTest {
    private static final byte[] SECRET_KEY = hex("4b 0474657374" + "ab".repeat(32));
    private static final byte[] FULL =
            hex("01 7e 056b65795f31 02d094 ac02 024349 0201610162 027b7d 6400 c80105 01053c 01033a3a31");
    private static final Digest DIGEST = Digest.fromHex("ab".repeat(32));

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    private static void assertStored(byte[] key, byte[] value, StateRecord record) {
        assertThat(StateCodec.decode(key, value)).isEqualTo(record);
        assertThat(StateCodec.key(record)).isEqualTo(key);
        assertThat(StateCodec.decode(key, StateCodec.value(record))).isEqualTo(record);
    }

    private static void assertUnreadable(byte[] key, byte[] value) {
        assertThatThrownBy(() -> StateCodec.decode(key, value)).isInstanceOf(UnreadableRecordException.class);
    }

    @Test
    void aSecretWithEveryPart() {
        assertStored(
                SECRET_KEY,
                FULL,
                new StateRecord.OfSecret(
                        "test",
                        DIGEST,
                        new KeyId("key_1"),
                        "Д",
                        300,
                        false,
                        true,
                        true,
                        Instant.ofEpochSecond(100),
                        Instant.ofEpochSecond(200, 5),
                        "CI",
                        List.of("a", "b"),
                        List.of(new RateLimit(5, 60)),
                        List.of("::1"),
                        "{}"));
    }

    @Test
    void aRevokedSecretWithNoOptionalPart() {
        assertStored(
                SECRET_KEY,
                hex("01 01 056b65795f31 016f 00 024349 00 027b7d"),
                new StateRecord.OfSecret(
                        "test",
                        DIGEST,
                        new KeyId("key_1"),
                        "o",
                        0,
                        true,
                        false,
                        false,
                        null,
                        null,
                        "CI",
                        List.of(),
                        null,
                        null,
                        "{}"));
    }

    @Test
    void anOwner() {
        String value = """
                {"v":1,"space":"test","name":"o","settings":{"enabled":false,"deniedScopes":["a"],"limits":[],
                "meta":{"b":1}},"generation":2,"version":7}""";
        OwnerSettings settings = new OwnerSettings(false, List.of("a"), List.of(), yaml("{b: 1}"));
        assertStored(
                hex("4f 0474657374 016f"),
                value.getBytes(UTF_8),
                new StateRecord.OfOwner(new Owner("test", "o", settings, 2, 7)));
    }

    @Test
    void aSpace() {
        String value = """
                {"v":1,"id":"test","keyPrefix":"t_","enabled":true,"wildcards":true,"presets":{},"defaultScopes":[],
                "keys":{"expiry":"never"},"owners":{"enabledByDefault":true},
                "limits":{"perKey":[],"perOwner":[],"anonymous":[]},"selfService":{"secretField":"key"},
                "gateway":{"credentials":["bearer"],"acceptLogins":false,"requireHttps":false,"allowPreflight":false,
                "trustedProxies":[],"routes":[{"path":"/a","scopes":[],"anonymous":false,"keys":true}]},"errors":[]}""";
        Space space = Inputs.space(
                "wildcards: true, keys: {expiry: never}, gateway: {credentials: [bearer], routes: [{path: /a}]}");
        assertStored(hex("53 0474657374"), value.getBytes(UTF_8), new StateRecord.OfSpace(space));
    }

    @Test
    void aRecordOfAnyOtherLengthIsUnreadable() {
        IntStream.rangeClosed(0, FULL.length + 1)
                .filter(length -> length != FULL.length)
                .forEach(length -> assertUnreadable(SECRET_KEY, Arrays.copyOf(FULL, length)));
        assertUnreadable(Arrays.copyOf(SECRET_KEY, 20), FULL);
    }

    @Test
    void aTombstoneOrANewerFormatIsUnreadableSinceItMayBeARevocation() {
        assertUnreadable(SECRET_KEY, null);
        assertUnreadable(hex("5a"), FULL);
        assertUnreadable(SECRET_KEY, hex("03 01 056b65795f31 016f 00 024349 00 027b7d"));
        assertUnreadable(SECRET_KEY, hex("01 81 056b65795f31 016f 00 024349 00 027b7d"));
    }
}
