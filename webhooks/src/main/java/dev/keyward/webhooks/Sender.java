package dev.keyward.webhooks;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.registry.readmodel.Outbox;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import dev.keyward.schemas.webhooks.Webhook;
import dev.keyward.webhooks.http.ReceiverClient;
import dev.keyward.webhooks.http.SigningSecret;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends one webhook its events, while this node holds it. It takes a thread only while it has work, and keeps no more
 * of a backlog in memory than one round.
 */
final class Sender {
    private static final Logger LOG = LoggerFactory.getLogger(Sender.class);
    private static final int ROUND_EVENTS = 256;
    private static final long STORE_EVERY_NANOS = Duration.ofSeconds(1).toNanos();

    /** What all senders of a node share. */
    record Shared(
            Outbox outbox,
            ProgressLog log,
            ReceiverClient client,
            SealedSecrets secrets,
            CommandClient commands,
            ExecutorService threads,
            Consumer<DeliveryAttempt> onAttempt) {}

    private final Shared shared;
    private final Outbox outbox;
    private final ProgressLog log;
    private final String space;
    private final String id;
    private final AtomicInteger wakes = new AtomicInteger();

    /** Events above the place that were delivered, while an earlier one of another owner was not. */
    private final Set<Outbox.Entry> deliveredAhead = new HashSet<>();

    /** Null unless this node holds the webhook. */
    private volatile @Nullable DeliveryProgress progress;

    /** When to look again though no event has come. */
    private volatile Instant dueAt = Instant.MIN;

    private volatile boolean lacksSecret;
    private boolean unstored;
    private long storedNanos;
    private @Nullable Webhook resealed;

    Sender(Shared shared, Webhook webhook) {
        this.shared = shared;
        this.outbox = shared.outbox();
        this.log = shared.log();
        this.space = webhook.space();
        this.id = webhook.id();
    }

    /** Has it look for work. It does not block. */
    void wake() {
        if ((progress != null || log.isFree(id)) && wakes.getAndIncrement() == 0) {
            shared.threads().execute(this::work);
        }
    }

    void wakeIfDue(Instant now) {
        if (!now.isBefore(dueAt) || (progress == null ? !lacksSecret : !log.holds(id))) {
            wake();
        }
    }

    /** Hands the webhook on. */
    void release() {
        DeliveryProgress last = progress;
        progress = null;
        if (last != null) {
            log.release(id, last);
        }
    }

    private void work() {
        int seen;
        do {
            seen = wakes.get();
            dueAt = Instant.MIN;
            try {
                boolean more = true;
                while (more && !shared.threads().isShutdown()) {
                    more = step();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return;
            } catch (RuntimeException | Error e) {
                dueAt = Instant.now().plusSeconds(5);
                // A refusal is an outage of Kafka or of a store, which is logged where it is found.
                if (!(e instanceof RefusedException || shared.threads().isShutdown())) {
                    LOG.error("Sending to webhook {} failed, and will be tried again.", id, e);
                }
            }
        } while (wakes.addAndGet(-seen) != 0);
    }

    /** Does one round, and says whether another should follow. */
    private boolean step() throws InterruptedException {
        Webhook webhook = outbox.webhook(space, id);
        if (webhook == null) {
            return false;
        }
        List<SigningSecret> secrets = open(webhook);
        DeliveryProgress held = secrets.isEmpty() ? null : hold(webhook);
        // This node's copy of the history may be behind that of the last holder.
        if (held == null || held.webhookVersion() > webhook.version()) {
            return false;
        }
        reseal(webhook);
        DeliveryProgress next = Places.current(outbox, webhook, held);
        if (next.webhookVersion() != held.webhookVersion()) {
            deliveredAhead.clear();
            unstored = true;
        }
        Instant notBefore = notBefore(webhook, next);
        boolean more = false;
        if (!Instant.now().isBefore(notBefore)) {
            // A failing receiver is asked for one event at a time.
            Outbox.Backlog backlog = outbox.read(webhook, next.place(), next.failing() == null ? ROUND_EVENTS : 1);
            more = !backlog.entries().isEmpty();
            next = send(webhook, secrets, backlog, next);
            notBefore = Instant.MAX;
        }
        boolean storeNow = unstored && (next.failing() != null || System.nanoTime() - storedNanos >= STORE_EVERY_NANOS);
        progress = storeNow ? store(next) : next;
        if (more) {
            stopIfHopeless(webhook, next);
        } else if (!unstored) {
            dueAt = notBefore;
        }
        return more;
    }

    private static Instant notBefore(Webhook webhook, DeliveryProgress progress) {
        DeliveryProgress.Failing failing = progress.failing();
        if (!webhook.settings().enabled()) {
            return Instant.MAX;
        }
        return failing == null ? Instant.MIN : failing.nextAttemptAt();
    }

    /** Without the secret it leaves the webhook to a node that has its sealing key. */
    private List<SigningSecret> open(Webhook webhook) {
        List<SigningSecret> secrets = shared.secrets().signing(webhook, Instant.now());
        if (secrets.isEmpty() && !lacksSecret) {
            LOG.warn(
                    "Webhook {} of space {} was sealed under another key, and gets no events from this node. Set KEYWARD_SEALING_KEY_PREVIOUS to that key, or rotate the webhook's secret.",
                    id,
                    space);
            release();
        }
        lacksSecret = secrets.isEmpty();
        if (lacksSecret) {
            // The event of a new secret or seal wakes nobody but the holder, which may stop later.
            dueAt = Instant.now().plusSeconds(1);
        }
        return secrets;
    }

    private @Nullable DeliveryProgress hold(Webhook webhook) throws InterruptedException {
        if (progress == null || !log.holds(id)) {
            progress = null;
            // Read first, so that a claim which comes in between makes this one fail.
            DeliveryProgress stored = log.progress(id);
            if (log.isFree(id)) {
                deliveredAhead.clear();
                progress = store(Places.current(outbox, webhook, stored));
            }
        }
        return progress;
    }

    private @Nullable DeliveryProgress store(DeliveryProgress next) throws InterruptedException {
        unstored = false;
        storedNanos = System.nanoTime();
        return log.store(id, next);
    }

    private DeliveryProgress send(
            Webhook webhook, List<SigningSecret> secrets, Outbox.Backlog backlog, DeliveryProgress before) {
        List<Outbox.Entry> left = new ArrayList<>(backlog.entries());
        left.removeAll(deliveredAhead);
        Round round = new Round(
                message -> shared.client().post(webhook.settings().url(), message, secrets),
                () -> !shared.threads().isShutdown() && log.holds(id) && webhook.equals(outbox.webhook(space, id)));
        List<Round.Sent> all = round.send(left, entry -> outbox.event(space, entry), shared.threads());
        DeliveryProgress after = before;
        DeliveryProgress.Failing failing = null;
        for (Round.Sent sent : all) {
            DeliveryAttempt attempt = sent.outcome().attempt();
            if (attempt.delivered()) {
                deliveredAhead.add(sent.entry());
            } else if (shared.threads().isShutdown()) {
                // The node's own stop cut it short.
                continue;
            } else {
                failing = Retries.after(
                        before.failing(),
                        sent.outcome().retryAfter(),
                        Instant.now().truncatedTo(ChronoUnit.MILLIS),
                        ThreadLocalRandom.current().nextDouble());
            }
            shared.onAttempt().accept(attempt);
            after = after.after(attempt, failing);
        }
        left.removeAll(deliveredAhead);
        DeliveryProgress.Place place = Places.after(before.place(), backlog, left);
        deliveredAhead.removeIf(entry -> entry.offset() < place.next().offsets().get(entry.partition()));
        unstored |= !backlog.entries().isEmpty();
        return after.at(place);
    }

    private void stopIfHopeless(Webhook webhook, DeliveryProgress now) throws InterruptedException {
        DeliveryProgress.Failing failing = now.failing();
        DeliveryAttempt last = now.lastFailure();
        String reason = failing == null || last == null ? null : Retries.reasonToStop(failing, last);
        if (reason != null
                && command(
                        new Action.UpdateWebhook(id, Json.object().put("enabled", false), reason, webhook.version()))) {
            LOG.warn("Webhook {} of space {} was switched off. {}", id, space, reason);
        }
    }

    /** Only the holder does it, so that nodes whose keys differ for a while do not undo each other's work. */
    private void reseal(Webhook webhook) throws InterruptedException {
        if (!webhook.equals(resealed)) {
            Optional<Action> resealing = shared.secrets().resealing(webhook, Instant.now());
            if (resealing.isEmpty() || command(resealing.get())) {
                resealed = webhook;
            }
        }
    }

    private boolean command(Action action) throws InterruptedException {
        RequestOrigin origin = new RequestOrigin(Actor.SYSTEM, "req_" + Base32.random(20), Instant.now());
        return shared.commands()
                        .execute(ChainId.ofSpace(space), origin, null, action)
                        .refusal()
                == null;
    }
}
