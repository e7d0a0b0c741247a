package dev.keyward.bench.faults;

import dev.keyward.bench.history.History;
import dev.keyward.bench.history.Observation;
import dev.keyward.bench.history.Outage;
import dev.keyward.bench.history.Violation;
import dev.keyward.bench.history.Write;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** What the run's threads have seen so far. */
final class Recording {
    /** Something to ask about: a secret that a client was given. */
    record Subject(String key, String id, String secret) {}

    private final Queue<Write> writes = new ConcurrentLinkedQueue<>();
    private final Queue<Observation> looks = new ConcurrentLinkedQueue<>();
    private final Queue<Outage> outages = new ConcurrentLinkedQueue<>();
    private final Queue<Violation> surprises = new ConcurrentLinkedQueue<>();
    private final AtomicInteger acknowledged = new AtomicInteger();
    private final AtomicInteger creates = new AtomicInteger();

    void add(Write write) {
        writes.add(write);
        if (write.outcome() == Write.Outcome.ACKNOWLEDGED) {
            acknowledged.incrementAndGet();
        }
    }

    void add(Observation look) {
        looks.add(look);
    }

    void add(Outage outage) {
        outages.add(outage);
    }

    /** Notes what no fault excuses, such as a 500. */
    void surprise(String what) {
        surprises.add(new Violation(Violation.Promise.ORDERLY, what));
    }

    /** Numbers the creates of all clients. */
    int nextCreate() {
        return creates.getAndIncrement();
    }

    int acknowledged() {
        return acknowledged.get();
    }

    List<Violation> surprises() {
        return List.copyOf(surprises);
    }

    History history(Duration maxStaleness, List<String> events) {
        return new History(
                Deployment.CAP,
                maxStaleness.toMillis(),
                List.copyOf(writes),
                List.copyOf(looks),
                List.copyOf(outages),
                events);
    }
}
