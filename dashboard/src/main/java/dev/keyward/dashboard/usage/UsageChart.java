package dev.keyward.dashboard.usage;

import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.CheckCode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Checks over time, by outcome. {@code url} is the page that it is on. */
public record UsageChart(String url, Range range, long firstEpochSecond, List<Series> series) {
    private static final int COLOURS = 8;

    /** A period, and how it is cut into bars. */
    public enum Range {
        DAY("24 hours", 24, 3_600),
        WEEK("7 days", 28, 6 * 3_600),
        MONTH("30 days", 30, 86_400),
        QUARTER("90 days", 90, 86_400);

        private final String label;
        private final int bars;
        private final long stepSeconds;

        Range(String label, int bars, long stepSeconds) {
            this.label = label;
            this.bars = bars;
            this.stepSeconds = stepSeconds;
        }

        public static Range named(String name) {
            return Stream.of(values())
                    .filter(range -> range.name().equalsIgnoreCase(name))
                    .findFirst()
                    .orElse(DAY);
        }

        public String label() {
            return label;
        }

        public int bars() {
            return bars;
        }

        public long stepSeconds() {
            return stepSeconds;
        }
    }

    /** One outcome's count in each bar. */
    public record Series(CheckCode code, List<Long> counts) {
        public long total() {
            return counts.stream().mapToLong(Long::longValue).sum();
        }
    }

    public long total() {
        return series.stream().mapToLong(Series::total).sum();
    }

    /** The number of a series' colour in the style sheet. Only valid checks are green. */
    public int colour(Series one) {
        int refusalsBefore = series.indexOf(one) - (series.get(0).code() == CheckCode.VALID ? 1 : 0);
        return one.code() == CheckCode.VALID ? 0 : 1 + refusalsBefore % (COLOURS - 1);
    }

    public List<PageFrame.Link> ranges() {
        return Stream.of(Range.values())
                .map(each -> new PageFrame.Link(
                        each.label, Urls.with(url, "range", each.name().toLowerCase(Locale.ROOT)), each == range))
                .toList();
    }

    /** What chart.js draws. */
    public String json() {
        return Json.tree(Map.of(
                        "first",
                        firstEpochSecond,
                        "step",
                        range.stepSeconds,
                        "series",
                        series.stream()
                                .map(one -> Map.of("colour", colour(one), "counts", one.counts()))
                                .toList()))
                .toString();
    }
}
