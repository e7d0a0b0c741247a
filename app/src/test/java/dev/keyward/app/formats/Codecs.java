package dev.keyward.app.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.fleet.CountBatch;
import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageReportCodec;

/** The codec of each topic. */
final class Codecs {
    private Codecs() {}

    /** Reads a record's value and writes it again. The ledger's changelog and the webhooks' topic have no one codec. */
    static byte[] again(StoredRecord record) {
        byte[] value = record.value();
        return switch (record.topic()) {
            case COMMANDS -> again(Command.CODEC, value);
            case EVENTS -> EventCodec.encode(EventCodec.decode(value));
            case STATE -> StateCodec.value(StateCodec.decode(record.key(), value));
            case REPLIES -> again(Reply.CODEC, value);
            case USAGE -> UsageReportCodec.encode(UsageReportCodec.decode(value), value[0] == '{' ? 1 : value[0]);
            case USAGE_TOTALS, TOTALS_CHANGELOG -> again(HourlyUsage.CODEC, value);
            case FLEET -> again(Announcement.CODEC, value);
            case COUNTERS ->
                CountBatch.isOne(value)
                        ? CountBatch.decode(value).encode()
                        : new String(record.key(), UTF_8).startsWith(QuotaPassed.KEY_PREFIX)
                                ? again(QuotaPassed.CODEC, value)
                                : again(SharedCount.CODEC, value);
            case SPENDING -> SpendingReport.decode(value).encode();
            case LEDGER_CHANGELOG, SPENDING_TOTALS, WEBHOOKS, REPLAYS -> value;
        };
    }

    private static <T> byte[] again(JsonCodec<T> codec, byte[] value) {
        return codec.encode(codec.decode(value));
    }
}
