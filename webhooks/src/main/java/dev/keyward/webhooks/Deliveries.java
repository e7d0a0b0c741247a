package dev.keyward.webhooks;

import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.readmodel.Outbox;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import dev.keyward.schemas.webhooks.Webhook;
import dev.keyward.schemas.webhooks.WebhookAnswer;
import dev.keyward.webhooks.http.AddressGuard;
import dev.keyward.webhooks.http.Message;
import dev.keyward.webhooks.http.ReceiverClient;
import dev.keyward.webhooks.http.SigningSecret;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An api node's part in delivering events. Until there is a webhook it has no connection, and its topic is not made. */
public final class Deliveries implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Deliveries.class);
    private static final Duration TEND_EVERY = Duration.ofMillis(250);
    private static final long REOPEN_AFTER_NANOS = Duration.ofSeconds(10).toNanos();

    private final KafkaSettings kafka;
    private final ReadModel reads;
    private final Outbox outbox;
    private final CommandClient commands;
    private final AddressGuard guard;
    private final SealedSecrets secrets;
    private final ResourceStack resources = new ResourceStack();
    private final LongAdder delivered = new LongAdder();
    private final LongAdder failed = new LongAdder();
    private volatile @Nullable Senders senders;
    private volatile boolean needed;
    private volatile String whyNotOpen = "This node is still loading it.";
    private long openAtNanos = System.nanoTime();

    public Deliveries(
            KafkaSettings kafka, ReadModel reads, CommandClient commands, AddressGuard guard, SealedSecrets secrets) {
        this.kafka = kafka;
        this.reads = reads;
        this.outbox = reads.outbox();
        this.commands = commands;
        this.guard = guard;
        this.secrets = secrets;
    }

    public Deliveries start() {
        outbox.onEvents(space -> Optional.ofNullable(senders).ifPresent(open -> open.wake(space)));
        resources.onClose(this::closeSenders);
        resources.repeat("keyward-webhooks", TEND_EVERY, this::tend);
        return this;
    }

    /** Refuses a URL that this node would never call. */
    public void requireCallable(String url) {
        if (!guard.mayPermit(URI.create(url))) {
            throw Refusal.invalid(
                            "url", "must be a public HTTPS address, or lie in a range that --webhook-allow lists.")
                    .exception();
        }
    }

    /** Refuses unless progress can be kept, so that a lack of rights in Kafka shows when a webhook is made. */
    public void requireReady() throws InterruptedException {
        var unused = loaded();
    }

    public WebhookAnswer.State state(Webhook webhook) throws InterruptedException {
        return state(loaded().log(), webhook, WebhookAnswer.State.MAX_COUNTED);
    }

    /** The latest attempts and the latest test, newest first. */
    public List<DeliveryAttempt> attempts(Webhook webhook) throws InterruptedException {
        ProgressLog log = loaded().log();
        return Stream.concat(
                        Stream.ofNullable(log.progress(webhook.id())).flatMap(progress -> progress.attempts().stream()),
                        Stream.ofNullable(log.lastTest(webhook.id())))
                .sorted(Comparator.comparing(DeliveryAttempt::time).reversed())
                .limit(DeliveryProgress.MAX_ATTEMPTS)
                .toList();
    }

    /** Sends a test event once, from this node. Its outcome changes nothing about the webhook. */
    public DeliveryAttempt test(Webhook webhook) throws InterruptedException {
        Instant now = Instant.now();
        List<SigningSecret> signing = secrets.signing(webhook, now);
        if (signing.isEmpty()) {
            throw new RefusedException(
                    ErrorCode.CONFLICT,
                    "The webhook's secret was sealed under another KEYWARD_SEALING_KEY. Rotate the secret.");
        }
        Senders open = loaded();
        DeliveryAttempt attempt = open.client()
                .post(webhook.settings().url(), Message.test(webhook, now), signing)
                .attempt();
        open.log().storeTest(webhook.id(), attempt);
        return attempt;
    }

    /** For each space, the age in seconds of the oldest event that a webhook which is on has still to get. */
    public Map<String, Double> lagSeconds() {
        return sum(
                () -> reads.spaces().stream()
                        .map(configured -> configured.space().id()),
                (log, webhook) -> Map.entry(
                        webhook.space(),
                        webhook.settings().enabled()
                                ? (double) state(log, webhook, 1).lagSeconds()
                                : 0),
                Math::max);
    }

    /** How many webhooks have each status. */
    public Map<String, Double> byStatus() {
        return sum(
                () -> Stream.of(WebhookAnswer.Status.values()).map(WebhookAnswer.Status::label),
                (log, webhook) -> Map.entry(state(log, webhook, 1).status().label(), 1.0),
                Double::sum);
    }

    /** This node's requests, by outcome. */
    public Map<String, Double> attemptCounts() {
        return Map.of("delivered", delivered.doubleValue(), "failed", failed.doubleValue());
    }

    /** How many webhooks would lose their secret without the previous sealing key; not a number while that is unknown. */
    public double underPreviousKey() {
        Instant now = Instant.now();
        return webhooks()
                .map(all -> (double) all.stream()
                        .filter(webhook -> secrets.resealing(webhook, now).isPresent())
                        .count())
                .orElse(Double.NaN);
    }

    @Override
    public void close() {
        resources.close();
    }

    private WebhookAnswer.State state(@Nullable ProgressLog log, Webhook webhook, int mostCounted) {
        Instant now = Instant.now();
        DeliveryProgress progress = Places.current(outbox, webhook, log == null ? null : log.progress(webhook.id()));
        List<Outbox.Entry> pending =
                outbox.read(webhook, progress.place(), mostCounted).entries();
        DeliveryProgress.Failing failing = webhook.settings().enabled() ? progress.failing() : null;
        WebhookAnswer.Status status = failing == null ? WebhookAnswer.Status.ACTIVE : WebhookAnswer.Status.FAILING;
        if (secrets.signing(webhook, now).isEmpty()) {
            status = WebhookAnswer.Status.NEEDS_SECRET;
        } else if (!webhook.settings().enabled()) {
            status = WebhookAnswer.Status.DISABLED;
        }
        return new WebhookAnswer.State(
                status,
                pending.size(),
                pending.isEmpty()
                        ? 0
                        : Math.max(
                                0, Duration.between(pending.get(0).time(), now).toSeconds()),
                failing == null ? null : failing.since(),
                failing == null ? null : failing.nextAttemptAt(),
                progress.lastFailure());
    }

    /** Without the log every event counts as unsent, so that a node which cannot deliver raises the alarm. */
    private Map<String, Double> sum(
            Supplier<Stream<String>> series,
            BiFunction<@Nullable ProgressLog, Webhook, Map.Entry<String, Double>> figure,
            BinaryOperator<Double> add) {
        Senders open = senders;
        try {
            return Stream.concat(
                            series.get().map(name -> Map.entry(name, 0.0)),
                            webhooks().orElse(List.of()).stream()
                                    .map(webhook -> figure.apply(open == null ? null : open.log(), webhook)))
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, add));
        } catch (RefusedException beingRestored) {
            return Map.of();
        }
    }

    /** Nothing while the history is being read, which takes the webhooks through their past. */
    private Optional<List<Webhook>> webhooks() {
        try {
            return reads.isLoaded() ? Optional.of(outbox.webhooks()) : Optional.empty();
        } catch (RefusedException beingRestored) {
            return Optional.empty();
        }
    }

    private Senders loaded() throws InterruptedException {
        needed = true;
        Senders open = awaitOpen();
        if (open == null || !open.log().awaitLoaded()) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE,
                    "The webhooks' progress cannot be read now, and nothing was done. " + whyNotOpen + " Retry.");
        }
        return open;
    }

    private synchronized @Nullable Senders awaitOpen() throws InterruptedException {
        long deadlineNanos = System.nanoTime() + Duration.ofSeconds(4).toNanos();
        while (senders == null && deadlineNanos - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
        }
        return senders;
    }

    private void tend() {
        Optional<List<Webhook>> webhooks = webhooks();
        Senders open = senders;
        if (open == null) {
            if ((needed || !webhooks.orElse(List.of()).isEmpty()) && System.nanoTime() - openAtNanos >= 0) {
                open();
            }
        } else if (open.log().isBroken()) {
            closeSenders();
        } else {
            webhooks.ifPresent(open::tend);
        }
    }

    private void open() {
        needed = false;
        openAtNanos = System.nanoTime() + REOPEN_AFTER_NANOS;
        try {
            ProgressLog log = ProgressLog.open(kafka);
            ExecutorService threads = Executors.newCachedThreadPool(task -> {
                Thread thread = new Thread(task, "keyward-webhook");
                thread.setDaemon(true);
                return thread;
            });
            publish(new Senders(new Sender.Shared(
                    outbox,
                    log,
                    new ReceiverClient(guard),
                    secrets,
                    commands,
                    threads,
                    attempt -> (attempt.delivered() ? delivered : failed).increment())));
        } catch (ClusterException e) {
            whyNotOpen = "This node cannot use the topic " + kafka.nameOf(Topic.WEBHOOKS) + "; its log says why.";
            LOG.warn("No webhook gets events from this node, which will try again. {}", e.getMessage());
        }
    }

    private synchronized void publish(Senders open) {
        senders = open;
        notifyAll();
    }

    private void closeSenders() {
        Senders open = senders;
        senders = null;
        if (open != null) {
            open.close();
        }
    }
}
