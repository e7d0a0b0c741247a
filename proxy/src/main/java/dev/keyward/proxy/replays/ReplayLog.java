package dev.keyward.proxy.replays;

import dev.keyward.api.access.Sealer;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.StoreHealth;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An open connection to the replays topic. Its clients and its thread are its own, so a flood of writes queues behind
 * nothing that a revocation needs. No method blocks its caller.
 */
public final class ReplayLog {
    private static final Logger LOG = LoggerFactory.getLogger(ReplayLog.class);
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration RENEW_EVERY = Duration.ofSeconds(2);
    private static final Duration FORGET_EVERY = Duration.ofSeconds(30);

    /** An answer that is stored after an outage still spares its client a 409. */
    private static final Duration DELIVERY = Duration.ofMinutes(10);

    private static final long CACHE_BYTES = 8 << 20;
    private static final CompletableFuture<Void> NOW = CompletableFuture.completedFuture(null);

    private final Cluster cluster;
    private final Sealer sealer;
    private final Producer<byte[], byte[]> producer;
    private final ReplayIndex index;
    private final long endAtStart;

    /** Every record is sent from it, so an attempt's records stay in order. */
    private final ScheduledExecutorService thread;

    /** The claims of this node that have won, and have no outcome yet. Only {@link #thread} uses it. */
    private final Set<Claim> running = new HashSet<>();

    private volatile boolean halted;

    /** Makes the topic if it is missing. Throws {@link ClusterException}. */
    ReplayLog(KafkaSettings kafka, Path directory, Sealer sealer, ResourceStack resources) {
        this.sealer = sealer;
        this.cluster = resources.add(Cluster.connect(kafka, Set.of(Topic.REPLAYS)));
        this.endAtStart = cluster.await(cluster.highWatermarks(Topic.REPLAYS)).get(0);
        resources.add(DirectoryLock.acquire(directory));
        Follower follower = resources.add(new Follower(
                cluster,
                Topic.REPLAYS,
                directory.resolve("index"),
                ReplayIndex.LAYOUT,
                CACHE_BYTES,
                new StoreHealth("replays")));
        this.index = new ReplayIndex(follower.store(), follower.position().get(0));
        this.producer = cluster.producer("replays", Duration.ZERO, DELIVERY);
        resources.onClose(() -> producer.close(Duration.ofSeconds(3)));
        this.thread = Executors.newSingleThreadScheduledExecutor(work -> {
            Thread made = new Thread(work, "keyward-replays");
            made.setDaemon(true);
            return made;
        });
        resources.add(() -> {
            thread.shutdown();
            var unused = thread.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        });
        follower.start(index, cause -> {
            halted = true;
            LOG.error("Writes with an idempotency key are refused from now on. {}", cause.getMessage());
        });
        every(
                RENEW_EVERY,
                () -> running.forEach(claim -> {
                    var unused = append(new ReplayRecord(claim, Step.RUNNING));
                }));
        every(FORGET_EVERY, this::forget);
    }

    /**
     * Bids for the write unless another attempt holds it, and tells how it then stands. Empty means: ask again. If the
     * holder is this claim, its outcome must be given to {@link #end} or {@link #keep}. After a failure it holds nothing.
     *
     * @param current whether to read to the topic's end before telling of another attempt
     */
    public CompletableFuture<Optional<WriteState>> claim(Claim claim, boolean current) {
        CompletableFuture<Optional<WriteState>> verdict = new CompletableFuture<>();
        AtomicBoolean sent = new AtomicBoolean();
        var unused = NOW.thenComposeAsync(begun -> verdict.isDone() ? NOW : read(claim, current, sent), thread)
                .thenRunAsync(() -> tell(claim, verdict), thread)
                .exceptionally(failure -> {
                    verdict.completeExceptionally(failure);
                    return null;
                });
        unused = verdict.orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS).handle((told, failure) -> {
            if (failure != null) {
                // The claim may yet be stored, and would then bar its client's retry for a day.
                thread.execute(() -> withdraw(claim, sent.get()));
            }
            return null;
        });
        return verdict;
    }

    /** Stores an outcome without an answer. */
    public CompletableFuture<?> end(Claim claim, Step outcome) {
        return settle(claim, () -> new ReplayRecord(claim, outcome));
    }

    public CompletableFuture<?> keep(Claim claim, KeptAnswer answer) {
        return settle(claim, () -> new ReplayRecord(claim, Step.ANSWERED, answer.seal(claim, sealer)));
    }

    /** Empty if this node's key does not open it. */
    public CompletableFuture<Optional<KeptAnswer>> answerOf(WriteState answered) {
        return CompletableFuture.supplyAsync(
                () -> KeptAnswer.open(index.sealedAnswer(answered), answered.holder(), sealer), thread);
    }

    /** Whether it has read what the topic held when it was opened, and can send. */
    boolean isReady() {
        try {
            return !producer.partitionsFor(cluster.name(Topic.REPLAYS)).isEmpty() && index.hasReached(endAtStart);
        } catch (KafkaException noMetadataYet) {
            return false;
        }
    }

    /** Completes when the index can tell. */
    private CompletableFuture<Void> read(Claim claim, boolean current, AtomicBoolean sent) {
        if (halted) {
            throw new IllegalStateException("The replays topic cannot be read");
        }
        WriteState known = index.find(claim.write());
        long nowMillis = System.currentTimeMillis();
        if (known == null || known.isFree(nowMillis)) {
            sent.set(true);
            return append(new ReplayRecord(claim, Step.CLAIMED))
                    .thenCompose(offset -> index.reach(offset + 1, PATIENCE));
        }
        return current || known.isAbandoned(nowMillis)
                ? cluster.highWatermarks(Topic.REPLAYS).thenCompose(end -> index.reach(end.get(0), PATIENCE))
                : NOW;
    }

    private void tell(Claim claim, CompletableFuture<Optional<WriteState>> verdict) {
        WriteState state = index.find(claim.write());
        if (verdict.complete(Optional.ofNullable(state))
                && state != null
                && state.holder().equals(claim)) {
            running.add(claim);
        }
    }

    private void withdraw(Claim claim, boolean sent) {
        if (sent) {
            var unused = append(new ReplayRecord(claim, Step.RELEASED));
        }
    }

    private CompletableFuture<Long> settle(Claim claim, Supplier<ReplayRecord> outcome) {
        return NOW.thenComposeAsync(
                begun -> {
                    running.remove(claim);
                    return append(outcome.get());
                },
                thread);
    }

    private CompletableFuture<Long> append(ReplayRecord record) {
        return RecordSender.append(
                producer, new ProducerRecord<>(cluster.name(Topic.REPLAYS), 0, record.key(), record.value()));
    }

    private void forget() {
        index.tidy();
        var unused = cluster.offsets(Topic.REPLAYS, partition -> OffsetSpec.earliest())
                .thenAcceptAsync(first -> forgetBelow(first.get(0)), thread);
    }

    /** In pieces, between which attempts get their turn. */
    private void forgetBelow(long firstOffset) {
        if (index.forgetBelow(firstOffset)) {
            var unused = thread.schedule(() -> forgetBelow(firstOffset), 20, TimeUnit.MILLISECONDS);
        }
    }

    private void every(Duration pause, Runnable task) {
        var unused = thread.scheduleWithFixedDelay(task, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
    }
}
