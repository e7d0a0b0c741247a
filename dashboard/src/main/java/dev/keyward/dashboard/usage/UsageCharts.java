package dev.keyward.dashboard.usage;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.UsageOperations;
import dev.keyward.dashboard.html.PagedList;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.UserVisit;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.UsagePeriod;
import dev.keyward.schemas.usage.UsageHour;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns hourly counts into the bars of a chart. */
public final class UsageCharts {
    private UsageCharts() {}

    /** The chart of one key or, for null, of the space. {@code url} is the page that the chart is on; its parameter {@code range} chooses the period. */
    public static UsageChart of(UsageOperations usage, AdminVisit visit, @Nullable KeyId key, String url)
            throws InterruptedException {
        UsageChart.Range range = UsageChart.Range.named(visit.parameter("range"));
        Call<Admin> call = visit.call(AdminRight.READ);
        UsagePeriod period = period(range);
        return chart(
                url, range, period, PagedList.all(paging -> usage.hours(call, visit.space(), key, period, paging)));
    }

    /** The chart of an end user's own owner. */
    public static UsageChart ofOwner(UsageOperations usage, UserVisit visit, String url) {
        UsageChart.Range range = UsageChart.Range.named(visit.parameter("range"));
        UsagePeriod period = period(range);
        return chart(url, range, period, usage.ownHours(visit.call(), period));
    }

    private static UsagePeriod period(UsageChart.Range range) {
        long step = range.stepSeconds();
        return new UsagePeriod(
                Instant.ofEpochSecond((Instant.now().getEpochSecond() / step - range.bars() + 1) * step), Instant.MAX);
    }

    private static UsageChart chart(String url, UsageChart.Range range, UsagePeriod period, List<UsageHour> hours) {
        long step = range.stepSeconds();
        long first = period.from().getEpochSecond();
        Map<CheckCode, long[]> counts = new EnumMap<>(CheckCode.class);
        for (UsageHour hour : hours) {
            // A verifier's clock may be a little ahead of this one.
            int bar = (int) Math.min(range.bars() - 1, (hour.hour().getEpochSecond() - first) / step);
            hour.counts()
                    .forEach((name, count) -> counts.computeIfAbsent(
                                    CheckCode.valueOf(name), code -> new long[range.bars()])[bar] += count);
        }
        List<UsageChart.Series> series = counts.entrySet().stream()
                .map(entry -> new UsageChart.Series(
                        entry.getKey(), Arrays.stream(entry.getValue()).boxed().toList()))
                .sorted(Comparator.comparing((UsageChart.Series one) -> one.code() != CheckCode.VALID)
                        .thenComparingLong(one -> -one.total()))
                .toList();
        return new UsageChart(url, range, first, series);
    }
}
