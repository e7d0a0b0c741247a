package dev.keyward.verifier.fleet;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.fleet.Announcement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A verifier's side of the protocol: when it may answer.
 *
 * <p>Freshness is renewed in one order: announce, get the acknowledgement, ask for the high watermarks, apply all
 * below them. It then lasts for the staleness bound from when the announcement was <em>sent</em>. A verifier that is
 * not fresh when the acknowledgement comes is <em>joining</em>: it also reads the fleet topic up to its announcement,
 * and applies all that is required there.
 *
 * <p>A writer appends its requirement after it commits, and reads the fleet topic through it. So either it counts this
 * verifier, and confirms nothing that the verifier lacks; or by the log the verifier was not answering then, must join
 * after the requirement, and reads it. This rests on the order of acknowledged appends alone, and so holds when a
 * deposed broker gives old watermarks. The watermarks bring a verifier the writes that nobody confirmed, and those of
 * release 0.1, whose writers append nothing.
 *
 * <p>While it loads, a verifier runs the same steps but announces that it is not answering, so that no write waits
 * for it. Those rounds give no freshness.
 */
public final class Membership {
    /** How often {@link #tick} must be called. */
    public static final Duration TICK = Duration.ofMillis(100);

    private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
    private static final Duration RENEW_EVERY = Duration.ofSeconds(1);
    private static final Duration FOR_EVER = Duration.ofDays(100 * 365);
    private static final int MAX_OPEN_RENEWALS = 16;

    /** The way to the cluster. No call may block, and each answer must come or fail in bounded time. */
    public interface Link {
        /** Appends to the fleet topic, in the order of the calls, and gives the acknowledged offset. */
        CompletableFuture<Long> announce(Announcement announcement);

        /** Asks for the high watermarks of the state topic. */
        CompletableFuture<Offsets> highWatermarks();

        /** Reads what writers have required below an offset of the fleet topic. */
        CompletableFuture<Offsets> requiredBelow(long offset);
    }

    /** What stays the same in all the announcements of a run. A null {@code maxStaleness} is for ever. */
    public record Identity(
            String id, String run, String region, @Nullable Duration maxStaleness, String stateTopicId) {}

    /** A moment on both clocks. Freshness ends when either reaches it, so that sleep and clock steps only shorten it. */
    private record Deadline(long monotonicNanos, long wallMillis) {}

    private record Renewal(boolean answering, Deadline until, Offsets target) {}

    private final Identity identity;
    private final Link link;
    private final Clocks clocks;
    private final Duration bound;
    private final long renewEveryNanos;
    private final List<Renewal> open = new ArrayList<>();
    private Offsets position;
    private long nextRenewalNanos;
    private boolean loaded;
    private boolean answering;
    private volatile boolean stopped;
    private volatile boolean beyondWatermarks;
    private volatile @Nullable Deadline freshUntil;

    public Membership(Identity identity, Offsets position, Link link, Clocks clocks) {
        this.identity = identity;
        this.position = position;
        this.link = link;
        this.clocks = clocks;
        this.bound = Objects.requireNonNullElse(identity.maxStaleness(), FOR_EVER);
        this.renewEveryNanos = Math.min(RENEW_EVERY.toNanos(), bound.toNanos() / 4);
        this.nextRenewalNanos = clocks.monotonicNanos().getAsLong();
    }

    /** Whether a check may be answered now. Each check asks, so a paused process wakes up refusing. */
    public boolean isFresh(long wallMillis) {
        Deadline until = freshUntil;
        return until != null
                && wallMillis < until.wallMillis()
                && clocks.monotonicNanos().getAsLong() - until.monotonicNanos() < 0;
    }

    /** The time since the announcement that its freshness dates from; null if it has none. */
    public @Nullable Duration staleness() {
        Deadline until = freshUntil;
        return until == null
                ? null
                : bound.minusNanos(
                        until.monotonicNanos() - clocks.monotonicNanos().getAsLong());
    }

    /** How far it is behind the newest position that it has been told to reach. */
    public synchronized long lag() {
        return open.isEmpty() ? 0 : position.lagBehind(open.get(open.size() - 1).target());
    }

    /** Continues "This verifier ...". */
    public String whyNotFresh() {
        if (stopped) {
            return "is shutting down";
        }
        if (beyondWatermarks) {
            return "lacks a write that Kafka does not show. If that lasts while all brokers are well, Kafka has lost"
                    + " records of the state topic, and 'keyward rebuild' replaces it";
        }
        return freshUntil == null
                ? "is still catching up with Kafka"
                : "has been behind Kafka for longer than its staleness bound";
    }

    /**
     * Begins a renewal if one is due.
     *
     * @param mayJoin whether all else that checks need has been loaded
     */
    public synchronized void tick(boolean mayJoin) {
        long nowNanos = clocks.monotonicNanos().getAsLong();
        boolean joins = loaded && mayJoin && !answering && !stopped;
        if (!joins && nowNanos - nextRenewalNanos < 0) {
            return;
        }
        answering |= joins;
        nextRenewalNanos = nowNanos + renewEveryNanos;
        boolean announcedAnswering = answering;
        Deadline until =
                new Deadline(nowNanos + bound.toNanos(), clocks.wallMillis().getAsLong() + bound.toMillis());
        CompletableFuture<Long> acknowledged = link.announce(announcement());
        if (acknowledged.isCompletedExceptionally()) {
            nextRenewalNanos = nowNanos;
        }
        var unused = acknowledged
                .thenCompose(this::targetAfter)
                .thenAccept(target -> opened(new Renewal(announcedAnswering, until, target)));
    }

    /** Takes note that checks now see all below these offsets, and tells the writers that wait for it. */
    public synchronized void applied(Offsets reached) {
        position = reached;
        settle();
        if (answering) {
            var unused = link.announce(announcement());
        }
    }

    /** Ends answering for good. Returns false if it had ended before. */
    public synchronized boolean stop() {
        boolean first = !stopped;
        stopped = true;
        freshUntil = null;
        answering = false;
        return first;
    }

    /** What must be applied before the announcement at this offset gives freshness. */
    private CompletableFuture<Offsets> targetAfter(long offset) {
        if (stopped || isFresh(clocks.wallMillis().getAsLong())) {
            return link.highWatermarks();
        }
        return link.requiredBelow(offset)
                .thenCompose(required -> link.highWatermarks().thenApply(watermarks -> {
                    boolean beyond = !watermarks.reaches(required);
                    if (beyond && !beyondWatermarks) {
                        LOG.warn(
                                "The state topic ends at {}, before a write at {}. Either a broker is out of date, or Kafka has lost records: then run 'keyward rebuild'.",
                                watermarks.byPartition(),
                                required.byPartition());
                    }
                    beyondWatermarks = beyond;
                    return watermarks.max(required);
                }));
    }

    private synchronized void opened(Renewal renewal) {
        // The oldest stay, so that a verifier that is far behind still completes one.
        if (open.size() == MAX_OPEN_RENEWALS) {
            open.remove(MAX_OPEN_RENEWALS - 1);
        }
        open.add(renewal);
        settle();
    }

    private void settle() {
        for (Iterator<Renewal> renewals = open.iterator(); renewals.hasNext(); ) {
            Renewal renewal = renewals.next();
            if (position.reaches(renewal.target())) {
                renewals.remove();
                loaded = true;
                Deadline current = freshUntil;
                boolean later = current == null || renewal.until().monotonicNanos() - current.monotonicNanos() > 0;
                if (renewal.answering() && later && !stopped) {
                    freshUntil = renewal.until();
                    beyondWatermarks = false;
                }
            }
        }
    }

    private Announcement announcement() {
        Long boundMillis = identity.maxStaleness() == null ? null : bound.toMillis();
        return new Announcement(
                identity.id(),
                identity.run(),
                identity.region(),
                answering,
                boundMillis,
                identity.stateTopicId(),
                position.byPartition());
    }
}
