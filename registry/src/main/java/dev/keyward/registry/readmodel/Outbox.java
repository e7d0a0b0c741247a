package dev.keyward.registry.readmodel;

import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import dev.keyward.schemas.webhooks.HistoryPosition;
import dev.keyward.schemas.webhooks.Webhook;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The history as webhooks read it: who receives, and which events each has still to get. */
public final class Outbox {
    /** Where an event lies. */
    public record Entry(int partition, long offset, Instant time) {}

    /**
     * Events to send, oldest first, and each partition's in order.
     *
     * @param after the offsets once they have all been sent
     */
    public record Backlog(List<Entry> entries, List<Long> after) {}

    private final LocalStore store;
    private final WebhookIndex index;
    private final int partitions;
    private final String topicId;

    Outbox(LocalStore store, WebhookIndex index, int partitions, String topicId) {
        this.store = store;
        this.index = index;
        this.partitions = partitions;
        this.topicId = topicId;
    }

    /** The webhooks of every space, from memory. */
    public List<Webhook> webhooks() {
        return webhooksOf(index::all);
    }

    /** One webhook, from memory; null if it was deleted. */
    public @Nullable Webhook webhook(String space, String id) {
        return webhooksOf(() -> index.of(space)).stream()
                .filter(webhook -> webhook.id().equals(id))
                .findFirst()
                .orElse(null);
    }

    /** Has the listener told of each space with webhooks that has new events. It must not block. */
    public void onEvents(Consumer<String> listener) {
        index.listen(listener);
    }

    /** Where the space's history ends now. */
    public HistoryPosition end(String space) {
        return new HistoryPosition(
                topicId,
                IntStream.range(0, partitions)
                        .mapToObj(partition -> PartitionSearch.end(store, space, partition))
                        .toList());
    }

    /** A position that no event since that time lies below. Earlier ones may lie above. */
    public HistoryPosition since(String space, Instant time) {
        List<Long> ends = end(space).offsets();
        return new HistoryPosition(
                topicId,
                IntStream.range(0, partitions)
                        .mapToObj(partition -> Math.min(
                                ends.get(partition),
                                PartitionSearch.offsetAtSecond(store, partition, time.getEpochSecond())))
                        .toList());
    }

    /** False for a position from before a restore. */
    public boolean knows(HistoryPosition position) {
        return position.topicId().equals(topicId);
    }

    /** The next events of the webhook's types. */
    public Backlog read(Webhook webhook, DeliveryProgress.Place place, int limit) {
        // Taken first, so that an event which arrives between the walks of two indexes is in neither.
        List<Long> ends = end(webhook.space()).offsets();
        List<Deque<Entry>> waiting = IntStream.range(0, partitions)
                .mapToObj(partition -> waiting(webhook, place, partition, ends.get(partition), limit + 1))
                .toList();
        List<Entry> entries = new ArrayList<>();
        while (entries.size() < limit) {
            Optional<Deque<Entry>> oldest = waiting.stream()
                    .filter(queue -> !queue.isEmpty())
                    .min(Comparator.comparing(queue -> queue.element().time()));
            if (oldest.isEmpty()) {
                break;
            }
            entries.add(oldest.get().remove());
        }
        List<Long> after = IntStream.range(0, partitions)
                .mapToObj(partition -> waiting.get(partition).isEmpty()
                        ? Math.max(ends.get(partition), place.next().offsets().get(partition))
                        : waiting.get(partition).element().offset())
                .toList();
        return new Backlog(entries, after);
    }

    /** An event as it is stored. */
    public byte[] event(String space, Entry entry) {
        byte[] value = requireNonNull(store.get(IndexLayout.events(space, entry.partition())
                .fixed(entry.offset())
                .toBytes()));
        return Arrays.copyOfRange(value, Long.BYTES, value.length);
    }

    /** A rebuild takes them through their past, and may begin or end during the question. */
    private List<Webhook> webhooksOf(Supplier<List<Webhook>> question) {
        store.requireReadable();
        List<Webhook> answer = question.get();
        store.requireReadable();
        return answer;
    }

    private Deque<Entry> waiting(Webhook webhook, DeliveryProgress.Place place, int partition, long end, int limit) {
        long first = place.next().offsets().get(partition);
        if (first >= end) {
            return new ArrayDeque<>();
        }
        DeliveryProgress.Rewind rewind = place.rewind();
        List<Entry> found = new ArrayList<>();
        for (byte[] prefix : indexes(webhook, partition)) {
            int most = found.size() + limit;
            store.scan(prefix, new ByteWriter().raw(prefix).fixed(first).toBytes(), (key, value) -> {
                long offset = ByteBuffer.wrap(key).getLong(prefix.length);
                Instant time = Instant.ofEpochMilli(ByteBuffer.wrap(value).getLong());
                boolean passedOver =
                        rewind != null && offset < rewind.below().get(partition) && time.isBefore(rewind.from());
                if (offset < end && !passedOver) {
                    found.add(new Entry(partition, offset, time));
                }
                return offset < end && found.size() < most;
            });
        }
        return found.stream()
                .sorted(Comparator.comparingLong(Entry::offset))
                .limit(limit)
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    private static List<byte[]> indexes(Webhook webhook, int partition) {
        List<String> types = webhook.settings().types();
        if (types == null) {
            return List.of(IndexLayout.events(webhook.space(), partition).toBytes());
        }
        return types.stream()
                .flatMap(name -> EventType.named(name).stream())
                .map(type -> IndexLayout.index(webhook.space(), IndexLayout.Facet.TYPE, type.shortName(), partition)
                        .toBytes())
                .toList();
    }
}
