package dev.keyward.schemas.credits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageReport;
import dev.keyward.schemas.usage.UsageReportCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** The stored forms of credits, as literal bytes. */
class CreditFormatsTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final byte[] ADA = AccountId.ofOwner("s", "ada").toBytes();

    private final Map<String, byte[]> store = new TreeMap<>();

    @Test
    void events() throws IOException {
        List<String> stored = Files.readAllLines(Path.of("src/test/resources/formats/events-v2-credits.jsonl"));
        List<Event> events = stored.stream()
                .map(line -> EventCodec.decode(line.getBytes(UTF_8)))
                .toList();
        Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(EventCodec.class.getResourceAsStream("event.schema.json"));

        assertThat(events)
                .extracting(Event::change)
                .containsExactly(
                        new Change.CreditsAdded(null, -5),
                        new Change.CreditsSet(new KeyId("key_1"), 1000),
                        new Change.CreditsRemoved(null));
        assertThat(events)
                .map(event -> new String(EventCodec.encode(event), UTF_8))
                .isEqualTo(stored);
        assertThat(stored)
                .flatMap(line -> schema.validate(line, InputFormat.JSON))
                .isEmpty();
    }

    @Test
    void aGrantIsAStateRecordOfTheSecondVersion() {
        StateRecord record = new StateRecord.OfCredits(new CreditAccount("s", "ada", new KeyId("k"), 3, 100L, 4));
        byte[] key = HEX.parseHex("434b01736b");
        byte[] value =
                "{\"v\":2,\"space\":\"s\",\"owner\":\"ada\",\"keyId\":\"k\",\"epoch\":3,\"granted\":100,\"version\":4}"
                        .getBytes(UTF_8);

        assertThat(StateCodec.key(record)).isEqualTo(key);
        assertThat(StateCodec.value(record)).isEqualTo(value);
        assertThat(StateCodec.decode(key, value)).isEqualTo(record);
    }

    @Test
    void aReportIsAddedOnceHoweverOftenItComes() {
        String stored = "020172010001064f01736164610307";
        assertThat(HEX.formatHex(report(1, 3, 7).encode())).isEqualTo(stored);

        add(SpendingReport.decode(HEX.parseHex(stored)), 0);
        add(report(1, 3, 7), 1);

        assertThat(store).containsOnlyKeys("4f0173616461", "5272");
        assertThat(store.values()).map(HEX::formatHex).containsExactly("02030701", "02010109");
    }

    @Test
    void onlyTheLatestEpochCountsAndNoSumOverflows() {
        add(report(1, 3, 7), 0);
        add(report(2, 5, Long.MAX_VALUE), 1);
        add(report(3, 5, Long.MAX_VALUE), 2);
        add(report(4, 3, 1), 3);

        Spent spent = SpendingTotals.AccountTotal.decode(store.get(HEX.formatHex(ADA)))
                .spent();
        assertThat(new CreditAccount("s", "ada", null, 5, -CreditAccount.MAX_AMOUNT, 5).balanceAfter(spent))
                .isEqualTo(-CreditAccount.MAX_AMOUNT);
        assertThat(new CreditAccount("s", "ada", null, 6, 9L, 6).balanceAfter(spent))
                .isEqualTo(9);
    }

    @Test
    void usageNamesALoginAndACostOnlyFromTheSecondLevel() {
        HourlyUsage usage = HourlyUsage.of("s", "@ada", Instant.EPOCH, Map.of(CheckCode.VALID, 2L), null, 40L);
        UsageReport report = new UsageReport("v", List.of(usage));
        byte[] stored = HEX.parseHex("0201760100017304406164610000020104636f737428020556414c494402");

        assertThat(UsageReportCodec.encode(report, 2)).isEqualTo(stored);
        assertThat(UsageReportCodec.decode(stored)).isEqualTo(report);
        assertThat(new String(HourlyUsage.CODEC.encode(usage), UTF_8))
                .startsWith("{\"v\":2,")
                .endsWith(",\"login\":\"ada\",\"cost\":40}");
        assertThat(new String(HourlyUsage.CODEC.encode(usage.atFirstLevel().plus(usage.atFirstLevel())), UTF_8))
                .startsWith("{\"v\":1,")
                .doesNotContain("ada", "cost");
    }

    private static SpendingReport report(long number, long epoch, long amount) {
        return new SpendingReport("r", number, false, List.of(new SpendingReport.Charge(ADA, epoch, amount)));
    }

    private void add(SpendingReport report, long offset) {
        SpendingTotals.add(
                report,
                offset,
                9,
                key -> store.get(HEX.formatHex(key)),
                (key, value) -> store.put(HEX.formatHex(key), value));
    }
}
