package dev.keyward.verifier.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.credits.SpendingTotals;
import dev.keyward.schemas.credits.Spent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The spending topic, a registry that adds it up, and what the reports in it truly charge. */
final class SpendingLog {
    /** {@code amounts} is by epoch, and empty for a repeat. */
    record Entry(SpendingReport report, long millis, Map<Long, Long> amounts) {}

    final List<Entry> entries = new ArrayList<>();
    final List<Map.Entry<byte[], byte[]>> changelog = new ArrayList<>();

    private final Set<SpendingReport> stored = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<String, byte[]> totals = new HashMap<>();
    private int addedUp;

    /** {@code sent} is what goes on the wire for {@code meant}. */
    void append(SpendingReport meant, SpendingReport sent, long nowMillis) {
        Map<Long, Long> amounts = new HashMap<>();
        if (stored.add(meant)) {
            meant.charges().forEach(charge -> amounts.merge(charge.epoch(), charge.amount(), Long::sum));
        }
        entries.add(new Entry(SpendingReport.decode(sent.encode()), nowMillis, amounts));
    }

    /** The registry's turn. */
    void addUp(long nowMillis, boolean progressFirst) {
        for (; addedUp < entries.size(); addedUp++) {
            int before = changelog.size();
            SpendingTotals.add(
                    entries.get(addedUp).report(),
                    addedUp,
                    nowMillis,
                    key -> totals.get(new String(key, UTF_8)),
                    (key, value) -> {
                        totals.put(new String(key, UTF_8), value);
                        changelog.add(progressFirst ? before : changelog.size(), Map.entry(key, value));
                    });
        }
    }

    Spent total(AccountId account) {
        byte[] total = totals.get(new String(account.toBytes(), UTF_8));
        return total == null
                ? Spent.NOTHING
                : SpendingTotals.AccountTotal.decode(total).spent();
    }

    /** The true charges in a first part of the log, as one run's and the others'. */
    final class Tally {
        private final String run;
        private final Map<Long, Long> own = new HashMap<>();
        private final Map<Long, Long> others = new HashMap<>();
        private int next;

        Tally(String run) {
            this.run = run;
        }

        Tally upTo(long offset, long millis) {
            for (; next < Math.min(offset, entries.size()) && entries.get(next).millis() <= millis; next++) {
                Entry entry = entries.get(next);
                entry.amounts()
                        .forEach((epoch, amount) ->
                                (entry.report().run().equals(run) ? own : others).merge(epoch, amount, Long::sum));
            }
            return this;
        }

        Tally whole() {
            return upTo(Long.MAX_VALUE, Long.MAX_VALUE);
        }

        long own(long epoch) {
            return own.getOrDefault(epoch, 0L);
        }

        long others(long epoch) {
            return others.getOrDefault(epoch, 0L);
        }
    }
}
