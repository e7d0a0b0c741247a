package dev.keyward.bench.soak;

import java.util.List;

/** What is sampled. */
enum Gauge {
    HEAP("Heap after collection, MiB", "jvm_memory_pool_collection_used_bytes", 1 << 20),
    RESIDENT("Resident memory, MiB", "process_resident_memory_bytes", 1 << 20),
    THREADS("Threads", "jvm_threads_current", 1),
    FILES("Open files, tables apart", "process_open_fds", 1) {
        @Override
        double read(String scrape, long tables) {
            return readFrom(scrape) - (double) tables;
        }
    };

    /** Between the last two quarters of a run. */
    private static final double ALLOWED_RISE = 0.05;

    private final String title;
    private final String metric;
    private final int unit;

    Gauge(String title, String metric, int unit) {
        this.title = title;
        this.metric = metric;
        this.unit = unit;
    }

    String title() {
        return title;
    }

    /** Its value, in a node that has this many {@link TableFiles}. */
    double read(String scrape, long tables) {
        return readFrom(scrape);
    }

    /** The sum of its series in the text of {@code /metrics}. */
    double readFrom(String scrape) {
        return scrape.lines()
                        .filter(line -> line.startsWith(metric + " ") || line.startsWith(metric + "{"))
                        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                        .reduce(Double::sum)
                        .orElseThrow(() -> new IllegalStateException("The node does not serve " + metric))
                / unit;
    }

    boolean levelsOff(List<Double> samples) {
        return medianOfQuarter(samples, 3) <= medianOfQuarter(samples, 2) * (1 + ALLOWED_RISE);
    }

    /** Quarters count from 0. */
    static double medianOfQuarter(List<Double> samples, int quarter) {
        List<Double> sorted = samples.subList(samples.size() * quarter / 4, samples.size() * (quarter + 1) / 4).stream()
                .sorted()
                .toList();
        return sorted.get(sorted.size() / 2);
    }
}
