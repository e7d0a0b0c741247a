package dev.keyward.proxy.replays;

import dev.keyward.api.access.Sealer;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens a node's {@link ReplayLog} when a space first asks for it. Until then there is no topic, client or store. */
public final class Replays implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Replays.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(2);

    private final KafkaSettings kafka;
    private final Path directory;
    private final @Nullable Sealer sealer;
    private final BooleanSupplier shortOfDisk;
    private final ResourceStack connection = new ResourceStack();
    private final ResourceStack opener = new ResourceStack();
    private final Queue<CompletableFuture<ReplayLog>> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean wanted = new AtomicBoolean();
    private volatile @Nullable ReplayLog ready;
    private @Nullable ReplayLog opened;
    private long nextTryNanos = System.nanoTime();
    private boolean warned;

    /** Without a {@code sealer}, every write with an idempotency key is refused. */
    public Replays(KafkaSettings kafka, Path directory, @Nullable Sealer sealer, BooleanSupplier shortOfDisk) {
        this.kafka = kafka;
        this.directory = directory;
        this.sealer = sealer;
        this.shortOfDisk = shortOfDisk;
    }

    /** Begins to open the log, so that the first write need not wait for that. */
    public void prepare() {
        if (wanted.getAndSet(true)) {
            return;
        }
        if (sealer == null) {
            LOG.warn(
                    "The space has gateway.idempotency, but KEYWARD_REPLAY_KEY is not set, so writes with an idempotency"
                            + " key get 503. Give every proxy the same one: make it with 'openssl rand -hex 32'.");
        } else {
            opener.repeat("keyward-replays-opener", PAUSE, () -> open(sealer));
        }
    }

    /** Fails if it cannot be opened in time, or with a {@link RefusedException} that says what else is wrong. */
    public CompletableFuture<ReplayLog> log() {
        prepare();
        if (sealer == null || shortOfDisk.getAsBoolean()) {
            String cause = sealer == null ? "this proxy has no KEYWARD_REPLAY_KEY" : "its broker's disk is almost full";
            return CompletableFuture.failedFuture(new RefusedException(
                    ErrorCode.UNAVAILABLE,
                    "The API was not called: its answer could not be kept, since " + cause + "."));
        }
        ReplayLog log = ready;
        if (log != null) {
            return CompletableFuture.completedFuture(log);
        }
        CompletableFuture<ReplayLog> later = new CompletableFuture<>();
        waiting.add(later);
        return later.orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((given, failure) -> waiting.removeIf(CompletableFuture::isDone));
    }

    @Override
    public void close() {
        wanted.set(true);
        opener.close();
        connection.close();
    }

    private void open(Sealer key) {
        if (opened == null && System.nanoTime() - nextTryNanos >= 0) {
            try {
                opened = new ReplayLog(kafka, directory, key, connection);
            } catch (RuntimeException e) {
                connection.close();
                nextTryNanos = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
                if (!warned) {
                    warned = true;
                    LOG.warn(
                            "Writes with an idempotency key get 503 until the replays topic opens. {}", e.getMessage());
                }
            }
        }
        ReplayLog log = opened;
        if (log != null && (ready != null || log.isReady())) {
            ready = log;
            waiting.forEach(later -> later.complete(log));
        }
    }
}
