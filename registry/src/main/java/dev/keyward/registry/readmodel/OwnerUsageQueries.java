package dev.keyward.registry.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.UsagePeriod;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.OwnerUsage;
import dev.keyward.schemas.usage.UsageHour;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** An owner's usage: the sum over its logins and all the keys that it has ever had. */
public final class OwnerUsageQueries {
    private static final int MAX_OWNERS_PER_PAGE = 2_000;
    private static final long NANOS_PER_PAGE = Duration.ofMillis(250).toNanos();
    private static final int MAX_KEYS_IN_CHART = 1_000;

    private final LocalStore events;
    private final UsageQueries usage;

    OwnerUsageQueries(LocalStore events, UsageQueries usage) {
        this.events = events;
        this.usage = usage;
    }

    /** By name, leaving out those that used nothing. So a page may be short and still have a successor. */
    public Page<OwnerUsage> list(String space, UsagePeriod period, PageRequest paging) {
        byte[] start = requireNonNullElse(Cursors.read(paging, 'b', ByteReader::rest), IndexLayout.NOTHING);
        Set<byte[]> names = new TreeSet<>(Arrays::compareUnsigned);
        names.addAll(IndexLayout.names(events, IndexLayout.owners(space).toBytes(), start, MAX_OWNERS_PER_PAGE + 1));
        names.addAll(usage.ownersWithLogins(space, start, MAX_OWNERS_PER_PAGE + 1));
        List<OwnerUsage> found = new ArrayList<>();
        long beganNanos = System.nanoTime();
        int examined = 0;
        for (byte[] name : names) {
            if (found.size() == paging.limit()
                    || examined == MAX_OWNERS_PER_PAGE
                    || (examined > paging.limit() && System.nanoTime() - beganNanos > NANOS_PER_PAGE)) {
                return new Page<>(found, Cursors.write('b', out -> out.raw(name)));
            }
            examined++;
            OwnerUsage used = sum(space, new String(name, UTF_8), period);
            if (used.checks() > 0 || used.cost() > 0) {
                found.add(used);
            }
        }
        return new Page<>(found, null);
    }

    /** An owner's checks by hour, oldest first: those of its logins and its newest 1,000 keys. */
    public List<UsageHour> hours(String space, String owner, UsagePeriod period) {
        Map<Instant, Map<CheckCode, Long>> sums = new TreeMap<>();
        forEachHour(
                space,
                owner,
                MAX_KEYS_IN_CHART,
                period,
                (hour, counts, cost) -> counts.forEach(
                        (code, count) -> sums.computeIfAbsent(hour, none -> new EnumMap<>(CheckCode.class))
                                .merge(code, count, Long::sum)));
        return sums.entrySet().stream()
                .map(each -> UsageHour.of(each.getKey(), each.getValue()))
                .toList();
    }

    private OwnerUsage sum(String space, String owner, UsagePeriod period) {
        long[] sums = {0, 0};
        forEachHour(space, owner, Long.MAX_VALUE, period, (hour, counts, cost) -> {
            sums[0] += counts.getOrDefault(CheckCode.VALID, 0L);
            sums[1] = Spent.sum(sums[1], cost);
        });
        return new OwnerUsage(owner, sums[0], sums[1]);
    }

    private void forEachHour(
            String space, String owner, long maxKeys, UsagePeriod period, UsageQueries.HourVisitor visitor) {
        usage.forEachHour(space, HourlyUsage.LOGIN_MARK + owner, period, visitor);
        byte[] prefix = IndexLayout.keyList(space, owner).toBytes();
        int idAt = prefix.length + Long.BYTES;
        long[] left = {maxKeys};
        events.scanBackwards(
                prefix, new ByteWriter().raw(prefix).fixed(Long.MAX_VALUE).toBytes(), (key, summary) -> {
                    usage.forEachHour(space, new String(key, idAt, key.length - idAt, UTF_8), period, visitor);
                    return --left[0] > 0;
                });
    }
}
