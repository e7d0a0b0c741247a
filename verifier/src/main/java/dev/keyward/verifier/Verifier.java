package dev.keyward.verifier;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.Resources;
import dev.keyward.kafka.follow.StoreException;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.verifier.fleet.Clocks;
import dev.keyward.verifier.fleet.KafkaLink;
import dev.keyward.verifier.fleet.Membership;
import dev.keyward.verifier.fleet.Runs;
import dev.keyward.verifier.limits.CountSharing;
import dev.keyward.verifier.limits.Limiter;
import dev.keyward.verifier.replica.Replica;
import dev.keyward.verifier.replica.SpacePolicy;
import dev.keyward.verifier.usage.UsageCounter;
import dev.keyward.verifier.usage.UsageReporter;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks keys against a local replica, with no network call, as a member of the fleet. Any thread may use it.
 *
 * <p>Every question throws a {@link RefusedException} with {@link ErrorCode#UNAVAILABLE} while the verifier cannot
 * vouch for its replica: until it has caught up, once it has been cut off from Kafka for its staleness bound, and
 * after it has halted. That is an outage, and must not be passed on as a bad key.
 */
public final class Verifier implements AutoCloseable {
    /** The topics that a verifier uses. */
    public static final Set<Topic> TOPICS = Set.of(Topic.STATE, Topic.FLEET, Topic.USAGE, Topic.COUNTERS);

    private static final Logger LOG = LoggerFactory.getLogger(Verifier.class);
    private static final int MAX_KEYS_AWAITING_REPORT = 1_000_000;

    private final Resources resources;
    private final Membership membership;
    private final Replica replica;
    private final UsageCounter usage = new UsageCounter(MAX_KEYS_AWAITING_REPORT);
    private final Checker checker;
    private volatile @Nullable String failure;
    private volatile CheckObserver observer = new CheckObserver() {};

    private Verifier(Cluster cluster, VerifierSettings settings, Resources resources) {
        this.resources = resources;
        cluster.requireFleetToOutlast(settings.maxStaleness());
        DirectoryLock lock = resources.add(DirectoryLock.acquire(settings.directory()));
        Runs runs = Runs.begin(settings.directory(), lock);
        Follower follower = resources.add(new Follower(
                cluster,
                Topic.STATE,
                settings.directory().resolve("replica"),
                Replica.LAYOUT,
                settings.cacheBytes() / 8));
        KafkaLink link = resources.add(new KafkaLink(cluster, runs, this::halt));
        Membership.Identity identity = new Membership.Identity(
                settings.id(), runs.current(), settings.region(), settings.maxStaleness(), cluster.id(Topic.STATE));
        this.membership = new Membership(identity, follower.position(), link, Clocks.SYSTEM);
        this.replica = new Replica(follower.store(), settings.cacheBytes() / 8 * 7, membership::applied);
        Limiter limiter = new Limiter(runs.current());
        this.checker = new Checker(replica, limiter, usage);

        CountSharing sharing = new CountSharing(cluster, runs.current(), limiter, resources, this::halt);
        UsageReporter.start(cluster, settings.id(), usage, resources);
        follower.start(replica, this::halt);
        // Closing runs in reverse: stop answering, flush usage and counts, leave the fleet, close the store.
        resources.onClose(membership::stop);
        resources.repeat("keyward-fleet", Membership.TICK, () -> membership.tick(sharing.isLoaded()));
    }

    /** Starts a verifier, which answers once it {@link #isReady}. The cluster must have been connected with {@link #TOPICS}. */
    public static Verifier start(Cluster cluster, VerifierSettings settings) {
        return Resources.build(resources -> new Verifier(cluster, settings, resources));
    }

    /** Decides a check. An unknown space is a {@link RefusedException} with {@link ErrorCode#NOT_FOUND}. */
    public CheckResult check(CheckRequest request) {
        long nowMillis = System.currentTimeMillis();
        SpacePolicy space = space(request.space(), nowMillis);
        try {
            return request.isTrial() ? checker.check(space, request, nowMillis) : observed(space, request, nowMillis);
        } catch (StoreException | UnreadableRecordException e) {
            halt(e);
            throw unavailable();
        }
    }

    /** The space as this verifier applies it now. */
    public SpacePolicy space(String id) {
        return space(id, System.currentTimeMillis());
    }

    public Collection<SpacePolicy> spaces() {
        requireReady();
        return replica.spaces();
    }

    /** Whether it answers checks now. */
    public boolean isReady() {
        return membership.isFresh(System.currentTimeMillis());
    }

    /** Throws what a check would, if it does not answer checks now. */
    public void requireReady() {
        if (!isReady()) {
            throw unavailable();
        }
    }

    /** Why it has halted for good, if it has. Only a restart can help then. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** How current its replica is. */
    public Freshness freshness() {
        return new Freshness(membership.lag(), membership.staleness());
    }

    /** Tells this observer of every check from now on, in place of any earlier one. */
    public void observe(CheckObserver observer) {
        this.observer = observer;
    }

    /** Checks that were left out of usage because its buffers were full. */
    public long droppedUsage() {
        return usage.dropped();
    }

    /** Stops answering, reports its usage and counts, and leaves the fleet. */
    @Override
    public void close() {
        resources.close();
    }

    private CheckResult observed(SpacePolicy space, CheckRequest request, long nowMillis) {
        boolean timed = ThreadLocalRandom.current().nextInt(CheckObserver.TIMED_ONE_IN) == 0;
        long beganNanos = timed ? System.nanoTime() : 0;
        CheckResult result = checker.check(space, request, nowMillis);
        if (timed) {
            observer.timed(System.nanoTime() - beganNanos);
        }
        observer.decided(space.file().id(), result.code());
        return result;
    }

    private SpacePolicy space(String id, long nowMillis) {
        if (!membership.isFresh(nowMillis)) {
            observer.unavailable();
            throw unavailable();
        }
        SpacePolicy space = replica.space(id);
        if (space == null) {
            throw Refusal.noSuchSpace(id).exception();
        }
        return space;
    }

    private void halt(Throwable cause) {
        if (membership.stop()) {
            failure = String.valueOf(cause.getMessage());
            LOG.error("This verifier has stopped answering. {}", failure);
        }
    }

    private RefusedException unavailable() {
        String why = failure != null ? "has halted; its log says why" : membership.whyNotFresh();
        return new RefusedException(ErrorCode.UNAVAILABLE, "This verifier " + why + ". Retry, or ask another.");
    }
}
