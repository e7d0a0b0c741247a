package dev.keyward.schemas.usage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Rfc3339;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.KeyId;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The checks of one key in one hour. In a {@link UsageReport} the counts are new; in the {@code usage-totals} topic,
 * where this is the whole record, they are the sum so far.
 *
 * @param keyId null for checks that named no known key
 * @param hour the start of the hour, or {@link #EARLIER}
 * @param lastUsedAt the last successful check
 * @param login the owner, for checks of its logins
 * @param cost what the valid checks cost, with what was charged afterwards; null if each cost 1
 */
public record HourlyUsage(
        String space,
        @Nullable KeyId keyId,
        Instant hour,
        Map<CheckCode, Long> counts,
        @Nullable Instant lastUsedAt,
        @Since(2) @Nullable String login,
        @Since(2) @Nullable Long cost) {
    /** What stands before a login's owner where a key's id would. No id starts so. */
    public static final String LOGIN_MARK = "@";

    public static final JsonCodec<HourlyUsage> CODEC = new JsonCodec<>(HourlyUsage.class);

    /** How long hourly counts are kept. */
    public static final Duration KEPT_FOR = Duration.ofDays(90);

    /** The hour of the record that keeps a key's {@code lastUsedAt}, without counts, once those have aged out. */
    public static final Instant EARLIER = Instant.EPOCH;

    public HourlyUsage {
        if (cost != null && cost.equals(counts.getOrDefault(CheckCode.VALID, 0L))) {
            cost = null;
        }
    }

    public HourlyUsage(
            String space,
            @Nullable KeyId keyId,
            Instant hour,
            Map<CheckCode, Long> counts,
            @Nullable Instant lastUsedAt) {
        this(space, keyId, hour, counts, lastUsedAt, null, null);
    }

    /** As the constructor, for a {@link #caller}. */
    public static HourlyUsage of(
            String space,
            String caller,
            Instant hour,
            Map<CheckCode, Long> counts,
            @Nullable Instant lastUsedAt,
            @Nullable Long cost) {
        boolean isLogin = caller.startsWith(LOGIN_MARK);
        return new HourlyUsage(
                space,
                isLogin || caller.isEmpty() ? null : new KeyId(caller),
                hour,
                counts,
                lastUsedAt,
                isLogin ? caller.substring(LOGIN_MARK.length()) : null,
                cost);
    }

    /** The key's id, the marked owner of a login, or else empty. */
    public String caller() {
        return keyId != null ? keyId.value() : login != null ? LOGIN_MARK + login : "";
    }

    public long totalCost() {
        return cost != null ? cost : counts.getOrDefault(CheckCode.VALID, 0L);
    }

    /** What of it the first format level can say. */
    public HourlyUsage atFirstLevel() {
        return new HourlyUsage(space, keyId, hour, counts, lastUsedAt);
    }

    /** The key in {@code usage-totals}: {@code hour/space/keyId}, which sorts oldest first. */
    public byte[] recordKey() {
        return (Rfc3339.format(hour) + "/" + subject()).getBytes(UTF_8);
    }

    /** All the hours of a key lie in one partition, of both topics. */
    public int partition(int partitions) {
        return ChainId.partitionOf(subject().getBytes(UTF_8), partitions);
    }

    public HourlyUsage plus(HourlyUsage more) {
        Map<CheckCode, Long> sum = new EnumMap<>(CheckCode.class);
        sum.putAll(counts);
        more.counts.forEach((code, count) -> sum.merge(code, count, Long::sum));
        boolean later = more.lastUsedAt != null && (lastUsedAt == null || more.lastUsedAt.isAfter(lastUsedAt));
        return new HourlyUsage(
                space,
                keyId,
                hour,
                sum,
                later ? more.lastUsedAt : lastUsedAt,
                login,
                Spent.sum(totalCost(), more.totalCost()));
    }

    private String subject() {
        return space + "/" + (caller().isEmpty() ? "-" : caller());
    }
}
