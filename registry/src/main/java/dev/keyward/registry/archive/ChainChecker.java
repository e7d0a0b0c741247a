package dev.keyward.registry.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.registry.archive.audit.AuditResult;
import dev.keyward.registry.archive.audit.ChainLink;
import dev.keyward.registry.archive.audit.Checkpoint;
import dev.keyward.registry.archive.audit.HistoryFault;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Follows every chain, event by event, and finds the first fault of each. */
final class ChainChecker {
    private static final int TAG = 'H';
    private static final int MAX_FAULTS = 100;
    private static final JsonCodec<End> ENDS = new JsonCodec<>(End.class);

    /** A chain's last event so far, and for each cutoff that the chain has reached, its last hash at that time. */
    record End(long sequence, String id, Digest hash, Map<Integer, Digest> atCutoff) {}

    private static final class Cutoff {
        final Instant time;
        Instant newestEvent = Instant.MIN;
        long events;

        Cutoff(Instant time) {
            this.time = time;
        }
    }

    private final ScratchStore scratch;
    private final List<Cutoff> cutoffs;
    private final List<HistoryFault> faults = new ArrayList<>();
    private final Map<ChainId, Integer> faultOfChain = new HashMap<>();
    private Instant newestEvent = Instant.MIN;
    private long events;
    private long chains;

    /** {@code cutoffs} are the times for which {@link #checkpoints} will be wanted. */
    ChainChecker(ScratchStore scratch, List<Instant> cutoffs) {
        this.scratch = scratch;
        this.cutoffs = cutoffs.stream().map(Cutoff::new).toList();
    }

    /** Takes the next event, and returns it if it continues its chain. {@code place} is where it lies. */
    @Nullable
    ChainLink follow(byte @Nullable [] stored, Supplier<String> place) {
        events++;
        ChainLink link;
        try {
            link = ChainLink.of(stored);
        } catch (UnreadableRecordException e) {
            add(HistoryFault.of(
                    HistoryFault.Kind.UNREADABLE,
                    "The record at " + place.get() + " is no event: " + e.getMessage() + "."));
            return null;
        }
        Integer earlier = faultOfChain.get(link.chain());
        if (earlier != null) {
            HistoryFault fault = faults.get(earlier);
            if (fault.kind() == HistoryFault.Kind.MISSING && Objects.equals(fault.sequence(), link.sequence())) {
                faults.set(
                        earlier,
                        HistoryFault.of(
                                HistoryFault.Kind.MOVED,
                                link.chain(),
                                link.sequence(),
                                "(" + link.id() + ") was moved: it lies at " + place.get() + ", after later events"));
            }
            return null;
        }
        byte[] key = new ByteWriter().tag(TAG).raw(link.chain().recordKey()).toBytes();
        byte[] known = scratch.get(key);
        End end = known == null ? null : ENDS.decode(known);
        HistoryFault fault = faultOf(link, end, place);
        if (fault != null) {
            add(fault);
            return null;
        }
        scratch.put(key, ENDS.encode(extend(end, link, Digest.of(Objects.requireNonNull(stored)))));
        return link;
    }

    /** As {@link #follow(byte[], Supplier)}, for a record of the topic, whose key and partition must be right too. */
    @Nullable
    ChainLink follow(ConsumerRecord<byte[], byte[]> record, int partitions) {
        ChainLink link = follow(record.value(), () -> placeOf(record));
        if (link != null
                && (link.chain().partition(partitions) != record.partition()
                        || !Arrays.equals(record.key(), link.id().getBytes(UTF_8)))) {
            add(HistoryFault.of(
                    HistoryFault.Kind.MOVED,
                    link.chain(),
                    link.sequence(),
                    "(" + link.id() + ") was moved: at " + placeOf(record)
                            + " it has the wrong partition or record key"));
            return null;
        }
        return link;
    }

    static String placeOf(ConsumerRecord<byte[], byte[]> record) {
        return "offset " + record.offset() + " of partition " + record.partition();
    }

    void add(HistoryFault fault) {
        // What concerns the whole comes last and once, and must not be crowded out.
        boolean ofOneRecord = fault.chain() != null || fault.kind() == HistoryFault.Kind.UNREADABLE;
        if (ofOneRecord && faults.size() >= MAX_FAULTS) {
            return;
        }
        if (fault.chain() != null) {
            faultOfChain.put(fault.chain(), faults.size());
        }
        faults.add(fault);
    }

    /** Does work on a record while all is well. If the record proves unreadable, that is a fault. */
    void unlessBroken(Supplier<String> place, Runnable work) {
        try {
            if (isIntact()) {
                work.run();
            }
        } catch (UnreadableRecordException e) {
            add(HistoryFault.of(
                    HistoryFault.Kind.UNREADABLE,
                    "The record at " + place.get() + " cannot be used: " + e.getMessage() + "."));
        }
    }

    boolean isIntact() {
        return faults.isEmpty();
    }

    Instant newestEvent() {
        return newestEvent;
    }

    AuditResult verdict(@Nullable Checkpoint checkpoint) {
        return new AuditResult(events, chains, List.copyOf(faults), isIntact() ? checkpoint : null);
    }

    /** One for each cutoff. Its time is that of the last event that it covers. */
    List<Checkpoint> checkpoints() {
        List<RunningHash> hashes =
                cutoffs.stream().map(cutoff -> new RunningHash()).toList();
        scratch.forEach(
                TAG,
                (key, end) -> ENDS.decode(end)
                        .atCutoff()
                        .forEach((index, hash) -> hashes.get(index).add(hash.toBytes())));
        return IntStream.range(0, cutoffs.size())
                .mapToObj(i -> new Checkpoint(
                        cutoffs.get(i).newestEvent,
                        cutoffs.get(i).events,
                        hashes.get(i).finish()))
                .toList();
    }

    private static @Nullable HistoryFault faultOf(ChainLink link, @Nullable End end, Supplier<String> place) {
        long expected = end == null ? 1 : end.sequence() + 1;
        if (link.sequence() > expected) {
            return HistoryFault.of(
                    HistoryFault.Kind.MISSING,
                    link.chain(),
                    expected,
                    "is missing: the chain goes on with event " + link.sequence() + ", at " + place.get());
        } else if (link.sequence() < expected) {
            return HistoryFault.of(
                    HistoryFault.Kind.REPEATED,
                    link.chain(),
                    link.sequence(),
                    "(" + link.id() + ") was copied or rewritten: it appears a second time at " + place.get());
        } else if (end == null && link.previoushash() != null) {
            return HistoryFault.of(
                    HistoryFault.Kind.EDITED,
                    link.chain(),
                    1,
                    "(" + link.id() + ") was edited: at " + place.get() + " it names an event before it");
        } else if (end != null && !end.hash().equals(link.previoushash())) {
            return HistoryFault.of(
                    HistoryFault.Kind.EDITED,
                    link.chain(),
                    end.sequence(),
                    "(" + end.id() + ") was edited: it does not have the hash that the next one, at " + place.get()
                            + ", gives for it");
        }
        return null;
    }

    private End extend(@Nullable End end, ChainLink link, Digest hash) {
        chains += end == null ? 1 : 0;
        newestEvent = later(newestEvent, link.time());
        Map<Integer, Digest> atCutoff = new HashMap<>(end == null ? Map.of() : end.atCutoff());
        for (int i = 0; i < cutoffs.size(); i++) {
            Cutoff cutoff = cutoffs.get(i);
            if (!link.time().isAfter(cutoff.time)) {
                atCutoff.put(i, hash);
                cutoff.events++;
                cutoff.newestEvent = later(cutoff.newestEvent, link.time());
            }
        }
        return new End(link.sequence(), link.id(), hash, atCutoff);
    }

    private static Instant later(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}
