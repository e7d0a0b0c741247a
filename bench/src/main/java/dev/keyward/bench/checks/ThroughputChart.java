package dev.keyward.bench.checks;

import dev.keyward.bench.measure.Scorecard;
import java.util.List;
import java.util.Locale;

/** Draws requests per CPU-second as an SVG bar chart. */
final class ThroughputChart {
    private static final int LABELS_WIDTH = 330;
    private static final int LONGEST_BAR = 370;
    private static final int LINE_HEIGHT = 30;

    record Bar(String label, double value, boolean stressed) {}

    private ThroughputChart() {}

    static String draw(List<Bar> bars) {
        double most = bars.stream().mapToDouble(Bar::value).max().orElseThrow();
        int height = (bars.size() + 2) * LINE_HEIGHT;
        StringBuilder svg = new StringBuilder(String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="780" height="%d" font-family="sans-serif" font-size="14" fill="#1f2328">
                <rect width="100%%" height="100%%" fill="#fff"/>
                <text x="%d" y="26" font-weight="bold">Requests per CPU-second (more is better)</text>
                """, height, LABELS_WIDTH));
        int top = 14;
        for (Bar bar : bars) {
            top += LINE_HEIGHT;
            long width = Math.round(LONGEST_BAR * bar.value() / most);
            svg.append(String.format(
                    Locale.ROOT,
                    """
                    <text x="%d" y="%d" text-anchor="end">%s</text>
                    <rect x="%d" y="%d" width="%d" height="20" fill="%s"/>
                    <text x="%d" y="%d">%s</text>
                    """,
                    LABELS_WIDTH - 10,
                    top + 15,
                    bar.label().replace("`", ""),
                    LABELS_WIDTH,
                    top,
                    width,
                    bar.stressed() ? "#0b62d6" : "#9aa4b0",
                    LABELS_WIDTH + width + 8,
                    top + 15,
                    Scorecard.number(bar.value())));
        }
        return svg.append("</svg>\n").toString();
    }
}
