package dev.keyward.registry.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaRefusals;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.SharedRoundTrip;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.registry.streams.Registry;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.commands.Receipt;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** Sends commands and waits for their replies. Its methods block, for less than 10 seconds from a request's start. */
public final class CommandClient implements AutoCloseable {
    /** The topics that a sender uses. */
    public static final Set<Topic> TOPICS = Set.of(Topic.COMMANDS, Topic.REPLIES, Topic.STATE);

    /** How long the producer tries to store a command. */
    static final Duration DELIVERY = Duration.ofSeconds(30);

    /** Shorter than the wait, so that the caller usually hears what became of a command that lapsed. */
    private static final Duration DEADLINE = Duration.ofSeconds(8);

    private static final Duration WAIT = Duration.ofMillis(9_500);
    private static final Duration PING_TIMEOUT = Duration.ofSeconds(4);
    private static final long PING_AFTER_NANOS = Duration.ofSeconds(1).toNanos();

    /** A command that has been sent. It has a {@code receipt} if it asked for one. */
    record Sent(
            String id,
            int partition,
            CompletableFuture<Answer> answer,
            @Nullable CompletableFuture<Offsets> receipt,
            Instant giveUpAt) {}

    /** A reply, and whether the registry wrote a {@link Receipt}. */
    record Answer(Reply reply, boolean hasReceipt) {}

    private final Cluster cluster;
    private final ResourceStack resources;
    private final Producer<byte[], byte[]> producer;
    private final SharedRoundTrip<Offsets> ping;
    private final Map<String, CompletableFuture<Answer>> awaited = new ConcurrentHashMap<>();
    private final ReceiptReader receipts;
    private final CommandBacklog backlog;
    private final Metric retries;
    private volatile Consumer<Action> admission = action -> {};
    private volatile long lastHeardNanos = System.nanoTime();

    private CommandClient(Cluster cluster, Consumer<Throwable> onFailure, ResourceStack resources) {
        this.cluster = cluster;
        this.resources = resources;
        this.ping = new SharedRoundTrip<>(() -> cluster.highWatermarks(Topic.COMMANDS));
        Producer<byte[], byte[]> opened = cluster.producer("commands", Duration.ofSeconds(2), DELIVERY);
        this.producer = opened;
        resources.onClose(() -> opened.close(Duration.ofSeconds(1)));
        this.retries = opened.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("record-retry-total")
                        && metric.metricName().group().equals("producer-metrics"))
                .findFirst()
                .orElseThrow();
        this.backlog = new CommandBacklog(cluster, Registry.commandsGroup(cluster.settings()));
        resources.repeat("keyward-backlog", CommandBacklog.LOOK_EVERY, backlog::look);
        this.receipts = new ReceiptReader(cluster, onFailure, resources);
        Offsets end = cluster.await(cluster.highWatermarks(Topic.REPLIES));
        resources
                .add(new TopicTail(cluster, Topic.REPLIES, end, (records, reached) -> read(records), onFailure))
                .start();
    }

    /** Starts a sender. The cluster must have been connected with {@link #TOPICS}. */
    public static CommandClient start(Cluster cluster, Consumer<Throwable> onFailure) {
        return ResourceStack.build(resources -> new CommandClient(cluster, onFailure, resources));
    }

    /**
     * Has the registry decide a command.
     *
     * @throws RefusedException {@code UNAVAILABLE} if it was not sent, {@code OUTCOME_UNKNOWN} if no reply came
     */
    public Reply execute(ChainId chain, RequestOrigin origin, @Nullable Idempotency idempotency, Action action)
            throws InterruptedException {
        return await(send(chain, origin, idempotency, action));
    }

    /** As {@link #execute}, for a write that the fleet is to confirm. */
    public Decided write(ChainId chain, RequestOrigin origin, @Nullable Idempotency idempotency, Action action)
            throws InterruptedException {
        return awaitDecided(send(chain, origin, idempotency, action, true));
    }

    /**
     * What a verifier must reach to have every write so far, learned from a command to each partition that changes
     * nothing. It fails if one of them is not decided.
     */
    public CompletableFuture<Offsets> endOfState(RequestOrigin origin) throws InterruptedException {
        List<Sent> sent = new ArrayList<>();
        try {
            for (int partition = 0; partition < partitions(); partition++) {
                sent.add(send(anyChainIn(partition), origin.renewed(), null, new Action.Remember(), true));
            }
            CompletableFuture<Offsets> end = CompletableFuture.completedFuture(Offsets.zero(partitions()));
            for (Sent each : sent) {
                end = end.thenCombine(awaitDecided(each).statePosition(), Offsets::max);
            }
            return end;
        } catch (RefusedException e) {
            return CompletableFuture.failedFuture(e);
        } finally {
            sent.forEach(this::abandon);
        }
    }

    /** Has every command from now on pass this test, which throws a {@link RefusedException} to keep one from being sent. */
    public void admitBy(Consumer<Action> test) {
        admission = test;
    }

    /** How long the oldest command has waited for a registry, as far as this node knows. */
    public Duration longestWait() {
        return backlog.longestWait();
    }

    @Override
    public void close() {
        resources.close();
    }

    int partitions() {
        return cluster.partitions(Topic.COMMANDS);
    }

    Sent send(ChainId chain, RequestOrigin origin, @Nullable Idempotency idempotency, Action action)
            throws InterruptedException {
        return send(chain, origin, idempotency, action, false);
    }

    private Sent send(
            ChainId chain, RequestOrigin origin, @Nullable Idempotency idempotency, Action action, boolean wantsReceipt)
            throws InterruptedException {
        admission.accept(action);
        requireKafka();
        Instant deadline = origin.receivedAt().plus(DEADLINE);
        if (Instant.now().isAfter(deadline)) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE, "The request waited too long, and nothing was done. Retry.");
        }
        Command command = new Command(
                "cmd_" + Base32.random(26), chain, origin.actor(), origin.requestId(), deadline, idempotency, action);
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                cluster.name(Topic.COMMANDS),
                chain.partition(partitions()),
                chain.recordKey(),
                Command.CODEC.encode(command));
        if (wantsReceipt) {
            record.headers().add(Receipt.HEADER, new byte[0]);
        }
        Sent sent = new Sent(
                command.id(),
                record.partition(),
                new CompletableFuture<>(),
                wantsReceipt ? receipts.expect(command.id()) : null,
                origin.receivedAt().plus(WAIT));
        awaited.put(sent.id(), sent.answer());
        Runnable notWaiting = backlog.sending(record.partition());
        Object retriesBefore = retries.metricValue();
        Optional<CompletableFuture<Void>> acknowledged = RecordSender.trySend(producer, record);
        if (acknowledged.isEmpty()) {
            notWaiting.run();
            abandon(sent);
            throw unreachable();
        }
        var unused = acknowledged.get().exceptionally(failure -> {
            notWaiting.run();
            // After a retry, an earlier attempt may have been stored.
            if (isFinal(failure) && retries.metricValue().equals(retriesBefore)) {
                sent.answer().completeExceptionally(unreachable());
            }
            return null;
        });
        return sent;
    }

    Reply await(Sent sent) throws InterruptedException {
        return awaitAnswer(sent).reply();
    }

    private Decided awaitDecided(Sent sent) throws InterruptedException {
        Answer answer = awaitAnswer(sent);
        CompletableFuture<Offsets> receipt = requireNonNull(sent.receipt());
        if (answer.hasReceipt()) {
            return new Decided(answer.reply(), receipt);
        }
        receipt.cancel(false);
        // A registry of release 0.1 writes no receipts, which leaves the watermark.
        return new Decided(
                answer.reply(),
                answer.reply().refusal() != null
                        ? receipt
                        : cluster.highWatermarks(Topic.STATE).thenApply(all -> all.only(sent.partition())));
    }

    private Answer awaitAnswer(Sent sent) throws InterruptedException {
        try {
            long leftMillis = Math.min(
                    WAIT.toMillis(),
                    Duration.between(Instant.now(), sent.giveUpAt()).toMillis());
            return sent.answer().get(leftMillis, TimeUnit.MILLISECONDS);
        } catch (TimeoutException | ExecutionException e) {
            if (e.getCause() instanceof RefusedException refused) {
                throw refused;
            }
            KafkaRefusals.noteThrottling(cluster.name(Topic.COMMANDS), producer.metrics());
            throw new RefusedException(
                    ErrorCode.OUTCOME_UNKNOWN,
                    "No registry replied within 10 seconds, so the change may or may not have been made. Retry with the same idempotency key."
                            + knownCause());
        } finally {
            abandon(sent);
        }
    }

    void abandon(Sent sent) {
        var unused = awaited.remove(sent.id());
        if (sent.receipt() != null) {
            // It may follow the reply, since each partition gets its commit marker in its own time.
            var unusedBound = sent.receipt().orTimeout(DELIVERY.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private ChainId anyChainIn(int partition) {
        for (int number = 0; ; number++) {
            ChainId chain = new ChainId(Space.ADMIN, Integer.toString(number));
            if (chain.partition(partitions()) == partition) {
                return chain;
            }
        }
    }

    /** Once a command is handed to the producer its fate is unknown, so an outage is looked for beforehand. */
    private void requireKafka() throws InterruptedException {
        if (System.nanoTime() - lastHeardNanos < PING_AFTER_NANOS) {
            return;
        }
        try {
            ping.ask().get(PING_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            lastHeardNanos = System.nanoTime();
        } catch (ExecutionException | TimeoutException e) {
            throw unreachable();
        }
    }

    private void read(Iterable<ConsumerRecord<byte[], byte[]>> records) {
        lastHeardNanos = System.nanoTime();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            backlog.replied(record.partition());
            CompletableFuture<Answer> waiting =
                    record.key() == null ? null : awaited.get(new String(record.key(), UTF_8));
            if (waiting != null) {
                try {
                    waiting.complete(new Answer(
                            Reply.CODEC.decode(record.value()), record.headers().lastHeader(Receipt.HEADER) != null));
                } catch (UnreadableRecordException e) {
                    waiting.completeExceptionally(e);
                }
            }
        }
    }

    /** These the broker gives before it stores anything. */
    private static boolean isFinal(Throwable failure) {
        return failure instanceof AuthorizationException
                || failure instanceof RecordTooLargeException
                || failure instanceof InvalidRecordException;
    }

    private String knownCause() {
        return KafkaRefusals.recent(cluster.settings())
                .map(cause -> " Kafka has lately not taken a write: " + cause.phrase() + ".")
                .orElse("");
    }

    private RefusedException unreachable() {
        return new RefusedException(
                ErrorCode.UNAVAILABLE,
                "Kafka cannot take the request now, and nothing was done. Retry." + knownCause());
    }
}
