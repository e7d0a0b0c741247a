package dev.keyward.webhooks;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.registry.readmodel.Outbox;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import dev.keyward.schemas.webhooks.HistoryPosition;
import dev.keyward.schemas.webhooks.Webhook;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out where in the history a webhook stands. */
final class Places {
    /** Events do not lie in the exact order of their times, so a place that is found by time starts this much earlier. */
    private static final Duration OVERLAP = Duration.ofMinutes(1);

    private Places() {}

    /** The stored progress, after the restore, the replays and the changes that it does not know of. */
    static DeliveryProgress current(Outbox outbox, Webhook webhook, @Nullable DeliveryProgress stored) {
        DeliveryProgress progress =
                stored != null ? stored : DeliveryProgress.untried(0, webhook.startPosition(), webhook.createdAt());
        DeliveryProgress.Place place = progress.place();
        if (!outbox.knows(place.next())) {
            Instant reached = place.resumeFrom();
            Instant from = earlier(reached, Collections.max(List.of(reached.minus(OVERLAP), webhook.createdAt())));
            place = rewound(outbox, webhook, new DeliveryProgress.Place(outbox.end(webhook.space()), from, null), from);
        } else if (progress.webhookVersion() >= webhook.version()) {
            return progress;
        }
        for (Webhook.Replay replay : webhook.replays()) {
            if (replay.version() > progress.webhookVersion()) {
                place = rewound(outbox, webhook, place, replay.from());
            }
        }
        // A change may be the cure, so the receiver is tried at once.
        return new DeliveryProgress(
                progress.revision(),
                progress.holder(),
                webhook.version(),
                place,
                null,
                progress.lastFailure(),
                progress.attempts());
    }

    /** The place once all of a backlog has been sent, but for the entries that are {@code left}. */
    static DeliveryProgress.Place after(
            DeliveryProgress.Place before, Outbox.Backlog backlog, List<Outbox.Entry> left) {
        List<Long> next = new ArrayList<>(backlog.after());
        left.forEach(entry -> next.set(entry.partition(), Math.min(next.get(entry.partition()), entry.offset())));
        List<Outbox.Entry> all = backlog.entries();
        Instant resumeFrom =
                all.isEmpty() ? before.resumeFrom() : (left.isEmpty() ? all.get(all.size() - 1) : left.get(0)).time();
        DeliveryProgress.Rewind rewind = before.rewind();
        boolean isPast = rewind == null || new Offsets(next).reaches(new Offsets(rewind.below()));
        return new DeliveryProgress.Place(
                new HistoryPosition(before.next().topicId(), next), resumeFrom, isPast ? null : rewind);
    }

    private static DeliveryProgress.Place rewound(
            Outbox outbox, Webhook webhook, DeliveryProgress.Place place, Instant from) {
        List<Long> reached = place.next().offsets();
        List<Long> since = outbox.since(webhook.space(), from).offsets();
        List<Long> next = IntStream.range(0, reached.size())
                .mapToObj(partition -> Math.min(reached.get(partition), since.get(partition)))
                .toList();
        DeliveryProgress.Rewind under = place.rewind();
        DeliveryProgress.Rewind rewind = under == null
                ? new DeliveryProgress.Rewind(from, reached)
                : new DeliveryProgress.Rewind(
                        earlier(from, under.from()),
                        new Offsets(reached).max(new Offsets(under.below())).byPartition());
        return new DeliveryProgress.Place(
                new HistoryPosition(place.next().topicId(), next), earlier(from, place.resumeFrom()), rewind);
    }

    private static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
