package dev.keyward.verifier;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.StoreHealth;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.tokens.TokenForm;
import dev.keyward.verifier.credits.Credits;
import dev.keyward.verifier.fleet.Clocks;
import dev.keyward.verifier.fleet.KafkaMembership;
import dev.keyward.verifier.fleet.Membership;
import dev.keyward.verifier.fleet.PastRuns;
import dev.keyward.verifier.limits.AddressEraser;
import dev.keyward.verifier.limits.CountSharing;
import dev.keyward.verifier.limits.LimitStatus;
import dev.keyward.verifier.limits.Limiter;
import dev.keyward.verifier.limits.QuotaInbox;
import dev.keyward.verifier.replica.KeyIdIndex;
import dev.keyward.verifier.replica.KnownKey;
import dev.keyward.verifier.replica.Preloader;
import dev.keyward.verifier.replica.Replica;
import dev.keyward.verifier.replica.SpacePolicy;
import dev.keyward.verifier.tokens.AccessToken;
import dev.keyward.verifier.tokens.TokenCodec;
import dev.keyward.verifier.usage.UsageCounter;
import dev.keyward.verifier.usage.UsageReporter;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks keys against a local replica, with no network call, as a member of the fleet. Any thread may use it.
 *
 * <p>Every question throws a {@link RefusedException} with {@link ErrorCode#UNAVAILABLE} while the verifier cannot
 * vouch for its replica: until it has caught up, once it has been cut off from Kafka for its staleness bound, while
 * its replica is being rebuilt, and after it has halted. That is an outage, and must not be passed on as a bad key.
 */
public final class Verifier implements AutoCloseable {
    /** The topics that a verifier uses. */
    public static final Set<Topic> TOPICS = Set.of(Topic.STATE, Topic.FLEET, Topic.USAGE, Topic.COUNTERS);

    private static final Logger LOG = LoggerFactory.getLogger(Verifier.class);

    private final ResourceStack resources;
    private final Follower follower;
    private final Function<Offsets, Membership> joining;
    private final Replica replica;
    private final UsageCounter usage;
    private final Limiter limiter;
    private final Checker checker;
    private final QuotaInbox quotas = new QuotaInbox();
    private final Credits credits;
    private final Charges charges;
    private final KeyIdIndex keyIds;
    private volatile Membership membership;
    private volatile BooleanSupplier holdsUsage = () -> false;
    private boolean stopped;
    private volatile @Nullable String failure;
    private volatile CheckObserver observer = new CheckObserver() {};

    private Verifier(Cluster cluster, VerifierSettings settings, ResourceStack resources) {
        this.resources = resources;
        cluster.requireFleetToOutlast(settings.maxStaleness());
        DirectoryLock lock = resources.add(DirectoryLock.acquire(settings.directory()));
        PastRuns runs = PastRuns.begin(settings.directory(), lock);
        MemoryBudget memory = MemoryBudget.of(settings.cacheBytes());
        this.follower = resources.add(new Follower(
                cluster,
                Topic.STATE,
                settings.directory().resolve("replica"),
                settings.findsKeysById() ? KeyIdIndex.LAYOUT : Replica.LAYOUT,
                memory.blockCacheBytes(),
                new StoreHealth("replica")));
        KafkaMembership link = resources.add(new KafkaMembership(cluster, runs, this::halt));
        Membership.Identity identity = new Membership.Identity(
                settings.id(), runs.current(), settings.region(), settings.maxStaleness(), cluster.id(Topic.STATE));
        this.joining = position -> new Membership(identity, position, link, Clocks.SYSTEM);
        this.membership = joining.apply(follower.position());
        this.replica = new Replica(
                follower.store(), memory.recordBytes(), reached -> membership.applied(reached), this::joinAgain);
        this.limiter = new Limiter(memory.countBytes(), () -> replica.level() == null);
        this.usage = new UsageCounter(memory.countBytes());
        this.credits = resources.add(new Credits(
                cluster.settings(), runs.current(), follower.store(), this::isFresh, limiter::fleetSize, this::halt));
        this.charges = new Charges(credits.balances(), usage);
        this.checker = new Checker(replica, limiter, charges);
        this.keyIds = new KeyIdIndex(follower.store());
        replica.observe((record, batch) -> credits.note(record));
        if (settings.findsKeysById()) {
            replica.observe(keyIds::note);
        }

        UsageReporter.start(
                cluster,
                settings.id(),
                usage,
                () -> InstallationLevel.numberOf(replica.level()),
                () -> holdsUsage.getAsBoolean(),
                resources);
        CountSharing sharing = new CountSharing(cluster, runs.current(), limiter, quotas, resources, this::halt);
        AddressEraser.start(cluster, runs.current(), this::sharesAddresses, resources, this::halt);
        follower.start(replica, this::halt);
        resources.repeat("keyward-preload", Preloader.PAUSE, replica.newPreloader()::work);
        // Closing runs in reverse: stop answering, share counts, flush usage, leave the fleet, close the store.
        resources.onClose(this::stop);
        resources.repeat(
                "keyward-fleet", Membership.TICK, () -> membership.tick(sharing.isLoaded() && follower.isReadable()));
    }

    /** Starts a verifier, which answers once it {@link #isReady}. The cluster must have been connected with {@link #TOPICS}. */
    public static Verifier start(Cluster cluster, VerifierSettings settings) {
        return ResourceStack.build(resources -> new Verifier(cluster, settings, resources));
    }

    /** Decides a check. An unknown space is a {@link RefusedException} with {@link ErrorCode#NOT_FOUND}. */
    public CheckResult check(CheckRequest request) {
        long nowMillis = System.currentTimeMillis();
        SpacePolicy space = space(request.space(), nowMillis);
        try {
            return request.isTrial() ? checker.check(space, request, nowMillis) : observed(space, request, nowMillis);
        } catch (UnreadableRecordException e) {
            halt(e);
            throw unavailable();
        }
    }

    /** Takes the credits for a valid check that was {@link CheckRequest#freeOfCredits}. It may refuse with {@code NO_CREDITS}. */
    public CheckResult pay(SpacePolicy space, CheckResult free) {
        return charges.pay(space, free, System.currentTimeMillis());
    }

    /** Charges the caller of a valid check what became known only afterwards, even past a limit or a balance. */
    public CheckResult spend(SpacePolicy space, CheckResult admitted, long cost) {
        return checker.spend(space, admitted.known(), admitted.user(), cost, System.currentTimeMillis());
    }

    /** As the other, for the key that has or had a secret. An unknown one is {@link ErrorCode#NOT_FOUND}. */
    public CheckResult spend(String space, @Nullable Digest secret, long cost) {
        long nowMillis = System.currentTimeMillis();
        SpacePolicy policy = space(space, nowMillis);
        KnownKey key = secret == null ? null : replica.key(policy, secret);
        if (key == null) {
            throw new RefusedException(ErrorCode.NOT_FOUND, "This space has no such key, and nothing was charged.");
        }
        return checker.spend(policy, key, null, cost, nowMillis);
    }

    /** The digest to charge for a secret or an access token. Work may end after its token, so that serves an hour longer. */
    public @Nullable Digest digestToCharge(String space, Secret presented) {
        if (!TokenForm.matches(presented.reveal())) {
            return presented.digest();
        }
        long nowMillis = System.currentTimeMillis();
        AccessToken token = checker.readToken(space(space, nowMillis), presented.reveal(), nowMillis);
        return token == null
                        || token.hasExpiredAt(nowMillis - Duration.ofHours(1).toMillis())
                ? null
                : token.secret();
    }

    /** The digest of a key's secret, if it was started with {@link VerifierSettings#findsKeysById}. */
    public @Nullable Digest digestOf(String space, KeyId id) {
        requireFresh();
        return keyIds.digestOf(space, id);
    }

    public Credits credits() {
        return credits;
    }

    /** Where an owner stands against each limit that its keys and logins share, as far as this verifier knows. */
    public Map<RateLimit, LimitStatus> limitsOf(String space, String owner) {
        long nowMillis = System.currentTimeMillis();
        return limiter.statusOfEach(replica.allowanceOf(space(space, nowMillis), owner), nowMillis);
    }

    /**
     * Takes up to {@code max} of the reports, from any verifier of the fleet, that a quota has passed one of its space's
     * {@code notices.quotaPercents}. Each comes at least once, and those of open windows come again after a restart.
     */
    public List<QuotaPassed> takeQuotasPassed(int max) {
        return quotas.take(max);
    }

    /** The space as this verifier applies it now. */
    public SpacePolicy space(String id) {
        return space(id, System.currentTimeMillis());
    }

    /** The keys whose tokens a space takes now, the one that signs first. */
    public List<TokenCodec> signingKeys(SpacePolicy space) {
        long nowMillis = System.currentTimeMillis();
        return replica.signingKeys(space.file().id()).stream()
                .filter(key -> key.pair().isInForceAt(nowMillis))
                .toList();
    }

    public Collection<SpacePolicy> spaces() {
        requireFresh();
        return replica.spaces();
    }

    /** Whether it answers checks now. */
    public boolean isReady() {
        return isFresh() && credits.isReady();
    }

    /** Throws what a check would, if it does not answer checks now. */
    public void requireReady() {
        requireFresh();
        credits.requireReady();
    }

    /** Why it has halted for good, if it has. Only a restart can help then. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** How its replica's store stands. */
    public StoreHealth store() {
        return follower.health();
    }

    /** Keeps usage in its bounded buffer, and out of Kafka, whenever the condition holds. */
    public void holdUsageWhile(BooleanSupplier condition) {
        holdsUsage = condition;
    }

    public boolean isHoldingUsage() {
        return holdsUsage.getAsBoolean();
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

    private boolean isFresh() {
        return membership.isFresh(System.currentTimeMillis());
    }

    private void requireFresh() {
        if (!isFresh()) {
            throw unavailable();
        }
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
        Membership vouching = membership;
        boolean fresh = vouching.isFresh(nowMillis);
        SpacePolicy space = replica.space(id);
        // A rebuild that began just now takes the spaces through their past.
        if (!fresh || !vouching.equals(membership)) {
            observer.unavailable();
            throw unavailable();
        }
        if (space == null) {
            throw Refusal.noSuchSpace(id).exception();
        }
        return space;
    }

    /** Not at the first format level, whose verifiers would log each tombstone. */
    private boolean sharesAddresses() {
        return replica.level() != null
                && replica.spaces().stream()
                        .anyMatch(space -> !space.file().limits().anonymous().isEmpty());
    }

    /** It loads and joins as at its start, so that no write waits for it meanwhile. */
    private synchronized void joinAgain() {
        if (!stopped) {
            var unused = membership.stop();
            membership =
                    joining.apply(Offsets.zero(follower.position().byPartition().size()));
        }
    }

    /** Ends answering for good. Returns false if it had ended before. */
    private synchronized boolean stop() {
        stopped = true;
        return membership.stop();
    }

    private void halt(Throwable cause) {
        if (stop()) {
            failure = String.valueOf(cause.getMessage());
            LOG.error("This verifier has stopped answering. {}", failure);
        }
    }

    private RefusedException unavailable() {
        String why = failure != null
                ? "has halted; its log says why"
                : follower.isReadable() ? membership.whyNotFresh() : "is restoring its replica from Kafka";
        return new RefusedException(ErrorCode.UNAVAILABLE, "This verifier " + why + ". Retry, or ask another.");
    }
}
