package dev.keyward.registry.readmodel;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.SharedRoundTrip;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.kafka.follow.StoreHealth;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an api node knows. A reader first calls {@link #catchUp}, and so sees every write that was acknowledged before. */
public final class ReadModel implements AutoCloseable {
    /** The topics that a read model uses. */
    public static final Set<Topic> TOPICS = Set.of(Topic.EVENTS, Topic.USAGE_TOTALS, Topic.STATE);

    private static final Duration CATCH_UP_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration OUTAGE_TIMEOUT = Duration.ofMillis(500);
    private static final long CACHE_BYTES = 32L << 20;

    private final ResourceStack resources;
    private final Follower events;
    private final Follower totals;
    private final EventIndexer fold;
    private final Ledger ledger;
    private final UsageQueries usage;
    private final KeyQueries keys;
    private final OwnerQueries owners;
    private final EventQueries history;
    private final Outbox outbox;
    private final SharedRoundTrip<Offsets> endOfEvents;
    private final Offsets eventsAtStart;
    private final Offsets totalsAtStart;
    private volatile boolean kafkaSilent;

    private ReadModel(Cluster cluster, Path directory, Consumer<Throwable> onFailure, ResourceStack resources) {
        this.resources = resources;
        resources.add(DirectoryLock.acquire(directory));
        // A rebuild makes the state topic anew, and these stores must not outlive it either.
        int generation = cluster.id(Topic.STATE).hashCode();
        this.events = resources.add(new Follower(
                cluster,
                Topic.EVENTS,
                directory.resolve("events"),
                IndexLayout.VERSION + generation,
                CACHE_BYTES,
                new StoreHealth("events")));
        this.totals = resources.add(new Follower(
                cluster,
                Topic.USAGE_TOTALS,
                directory.resolve("usage"),
                UsageQueries.LAYOUT + generation,
                CACHE_BYTES / 4,
                new StoreHealth("usage")));
        LocalStore store = events.store();
        this.fold = new EventIndexer(store);
        this.ledger = new Ledger(new StoreBatch(store::get));
        this.usage = new UsageQueries(totals.store());
        this.keys = new KeyQueries(store, ledger, usage);
        this.owners = new OwnerQueries(store, ledger);
        this.history = new EventQueries(store, ledger, cluster.partitions(Topic.EVENTS), cluster.id(Topic.EVENTS));
        this.outbox = new Outbox(store, fold.webhooks(), cluster.partitions(Topic.EVENTS), cluster.id(Topic.EVENTS));
        this.endOfEvents = new SharedRoundTrip<>(() -> cluster.highWatermarks(Topic.EVENTS));
        this.eventsAtStart = cluster.await(endOfEvents.ask());
        this.totalsAtStart = cluster.await(cluster.highWatermarks(Topic.USAGE_TOTALS));
        events.start(fold, onFailure);
        totals.start(UsageQueries::fold, onFailure);
    }

    /** Starts following. The folder is disposable. The cluster must have been connected with {@link #TOPICS}. */
    public static ReadModel start(Cluster cluster, Path directory, Consumer<Throwable> onFailure) {
        return ResourceStack.build(resources -> new ReadModel(cluster, directory, onFailure, resources));
    }

    /** Whether it has all that the topics held when it started. */
    public boolean isLoaded() {
        return events.position().reaches(eventsAtStart) && totals.position().reaches(totalsAtStart);
    }

    /** Whether both stores work. While a store is being restored, a question about it is refused as {@code UNAVAILABLE}. */
    public boolean isFollowing() {
        return events.isFollowing() && totals.isFollowing();
    }

    public List<StoreHealth> stores() {
        return List.of(events.health(), totals.health());
    }

    /** Waits for every event that is committed now. False means that it could not, and answers may be out of date. */
    public boolean catchUp() throws InterruptedException {
        Offsets end;
        try {
            // In an outage, one reader's wait spares those after it most of theirs.
            end = endOfEvents
                    .ask()
                    .get((kafkaSilent ? OUTAGE_TIMEOUT : CATCH_UP_TIMEOUT).toMillis(), TimeUnit.MILLISECONDS);
            kafkaSilent = false;
        } catch (ExecutionException | TimeoutException e) {
            kafkaSilent = true;
            return false;
        }
        return events.awaitPosition(end, CATCH_UP_TIMEOUT);
    }

    /** As {@link #catchUp}, for a write that must not rest on old knowledge. */
    public void requireCaughtUp() throws InterruptedException {
        if (!catchUp()) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE, "This node cannot catch up with Kafka now, and nothing was done. Retry.");
        }
    }

    public @Nullable ConfiguredSpace space(String id) {
        return fromMemory(() -> Optional.ofNullable(fold.spaces().get(id))).orElse(null);
    }

    /** Every space, by id. */
    public List<ConfiguredSpace> spaces() {
        return fromMemory(() -> List.copyOf(new TreeMap<>(fold.spaces()).values()));
    }

    public Ledger ledger() {
        return ledger;
    }

    public KeyQueries keys() {
        return keys;
    }

    public OwnerQueries owners() {
        return owners;
    }

    public EventQueries history() {
        return history;
    }

    public Outbox outbox() {
        return outbox;
    }

    public OwnerUsageQueries ownerUsage() {
        return new OwnerUsageQueries(events.store(), usage);
    }

    public UsageQueries usage() {
        return usage;
    }

    public DueKeys due() {
        return fold.due();
    }

    /** Waits briefly for the usage totals to reach this position of their topic, and says whether they have. */
    public boolean awaitTotals(Offsets end) throws InterruptedException {
        return totals.awaitPosition(end, CATCH_UP_TIMEOUT);
    }

    @Override
    public void close() {
        resources.close();
    }

    /** A rebuild takes the spaces in memory through their past, and may begin or end during the question. */
    private <T> T fromMemory(Supplier<T> question) {
        events.store().requireReadable();
        T answer = question.get();
        events.store().requireReadable();
        return answer;
    }
}
