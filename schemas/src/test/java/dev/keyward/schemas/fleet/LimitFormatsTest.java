package dev.keyward.schemas.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The literals are stored bytes of format version 2. They never change. */
class LimitFormatsTest {
    private static final RateLimit SCOPED = new RateLimit(50, null, CalendarPeriod.DAY, true, "reports:write");
    private static final byte[] BATCH = hex(
            "02 02 3c 00 05 01 02 0000000000000001 07 ffffffffffffffff ac02 83bda301 00 e005 00 01 0000000000000002 01");

    @Test
    void aBatchOfCounts() {
        CountBatch batch = new CountBatch();
        batch.add(1, new WindowId(60, 0, 5, true), 7);
        batch.add(2, new WindowId(WindowId.MONTH, 0, 736, false), 1);
        batch.add(-1, new WindowId(60, 0, 5, true), 300);

        assertThat(batch.encode()).isEqualTo(BATCH);
        assertThat(CountBatch.decode(BATCH).encode()).isEqualTo(BATCH);
    }

    @Test
    void aBatchThatIsCutShortOrOutOfRangeIsUnreadable() {
        Stream.concat(
                        IntStream.range(0, BATCH.length).mapToObj(length -> Arrays.copyOf(BATCH, length)),
                        Stream.of(hex("03 00"), hex("02 01 00 00 05 00 00"), hex("02 01 83bda301 00 ffffff7f 00 00")))
                .forEach(value -> assertThatThrownBy(() -> CountBatch.decode(value))
                        .isInstanceOf(UnreadableRecordException.class));
    }

    @Test
    void theCountOfAnAddressInAWindowOfTheCalendar() {
        WindowId window = new WindowId(WindowId.DAY, WindowId.scopeTagOf(SCOPED), 2, false);
        assertStored(SharedCount.CODEC, SharedCount.of("r", "address/s/x", window, 3), """
                {"v":2,"run":"r","subject":"address/s/x","windowSeconds":187200,"windowStart":122400,"count":3,\
                "window":{"length":2678401,"scopeTag":650788919,"number":2,"sliding":false}}""");
    }

    @Test
    void aQuotaThatPassedAShare() {
        assertStored(QuotaPassed.CODEC, new QuotaPassed("s", "ada", null, SCOPED, 80, 2, 41, Instant.EPOCH), """
                {"v":2,"space":"s","owner":"ada","limit":{"limit":50,"per":"day","sliding":true,"scope":"reports:write"},\
                "percent":80,"window":2,"used":41,"resetAt":"1970-01-01T00:00:00Z"}""");
    }

    @Test
    void aSecretWithLimitsOfTheNewKinds() {
        byte[] key = hex("4b 0173" + "ab".repeat(32));
        byte[] value = hex("02 22 056b65795f31 016f 00 024349 00 027b7d 02 05003c 320d0d7265706f7274733a7772697465");

        StateRecord.OfSecret secret = (StateRecord.OfSecret) StateCodec.decode(key, value);

        assertThat(secret.limits()).containsExactly(new RateLimit(5, 60), SCOPED);
        assertThat(StateCodec.value(secret)).isEqualTo(value);
    }

    @Test
    void anOwnerOnAPlan() {
        byte[] value = """
                {"v":2,"space":"s","name":"o","settings":{"deniedScopes":[],"meta":{},"plan":"pro","cycleDay":31},\
                "generation":0,"version":1}""".getBytes(UTF_8);

        assertThat(StateCodec.value(StateCodec.decode(StateCodec.ownerKey("s", "o"), value)))
                .isEqualTo(value);
    }

    private static <T> void assertStored(JsonCodec<T> codec, T value, String stored) {
        assertThat(codec.encode(value)).asString(UTF_8).isEqualTo(stored);
        assertThat(codec.decode(stored.getBytes(UTF_8))).isEqualTo(value);
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }
}
