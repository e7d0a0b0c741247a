package dev.keyward.schemas.usage;

import static dev.keyward.schemas.errors.CheckCode.REVOKED;
import static dev.keyward.schemas.errors.CheckCode.UNKNOWN_KEY;
import static dev.keyward.schemas.errors.CheckCode.VALID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.NewerFormatException;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.KeyId;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class UsageReportCodecTest {
    private static final Instant HOUR = Instant.parse("1970-01-01T05:00:00Z");
    private static final UsageReport REPORT = new UsageReport(
            "v",
            List.of(
                    new HourlyUsage("s", new KeyId("k"), HOUR, Map.of(VALID, 300L), HOUR),
                    new HourlyUsage("s", null, HOUR, Map.of(UNKNOWN_KEY, 1L), null)));
    private static final byte[] STORED = HexFormat.of()
            .parseHex("02017602" + "000173016b050101" + "010556414c4944ac02" + "0000050001"
                    + "020b554e4b4e4f574e5f4b455901");

    @Test
    void theSecondLevelHasThisForm() {
        assertThat(UsageReportCodec.encode(REPORT, 2)).isEqualTo(STORED);
        assertThat(UsageReportCodec.decode(STORED)).isEqualTo(REPORT);
    }

    @Test
    void theFirstLevelKeepsItsJson() {
        byte[] stored = UsageReportCodec.encode(REPORT, FormatLevel.FIRST);

        assertThat(stored).isEqualTo(UsageReport.CODEC.encode(REPORT));
        assertThat(UsageReportCodec.decode(stored)).isEqualTo(REPORT);
    }

    @Test
    void severalSpacesAndOutcomesComeBack() {
        UsageReport report = new UsageReport(
                "v",
                List.of(
                        new HourlyUsage(
                                "a", new KeyId("k"), HOUR, Map.of(VALID, 2L, REVOKED, 3L), HOUR.plusMillis(3_599_999)),
                        new HourlyUsage("b", new KeyId("k"), HOUR.plusSeconds(3600), Map.of(REVOKED, 1L << 40), null)));

        assertThat(UsageReportCodec.decode(UsageReportCodec.encode(report, 2))).isEqualTo(report);
    }

    @Test
    void aCutOrLaterRecordIsUnreadable() {
        for (int length = 1; length < STORED.length; length++) {
            byte[] cut = Arrays.copyOf(STORED, length);
            assertThatThrownBy(() -> UsageReportCodec.decode(cut)).isInstanceOf(UnreadableRecordException.class);
        }
        assertThatThrownBy(() -> UsageReportCodec.decode(new byte[] {3})).isInstanceOf(NewerFormatException.class);
    }
}
