package dev.keyward.schemas.usage;

import dev.keyward.schemas.codec.JsonCodec;
import java.util.List;

/** A record of the {@code usage} topic: one verifier's new counts for keys of one partition. */
public record UsageReport(String verifier, List<HourlyUsage> entries) {

    /** The first of the forms that {@link UsageReportCodec} reads and writes. */
    public static final JsonCodec<UsageReport> CODEC = new JsonCodec<>(UsageReport.class);
}
