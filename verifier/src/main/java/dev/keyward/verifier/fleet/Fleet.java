package dev.keyward.verifier.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.RecordSender;
import dev.keyward.kafka.cluster.SharedRoundTrip;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.fleet.Requirement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The fleet as an api node sees it: a {@link Roster} fed from a real cluster. Its methods block. */
public final class Fleet implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Fleet.class);
    private static final Duration READ_TIMEOUT = Duration.ofSeconds(2);
    private static final long TICK_MILLIS = 50;

    /**
     * A member and how it stands.
     *
     * @param lag offsets of the state topic that it has not announced as applied; null if Kafka did not say
     */
    public record Standing(
            Member member, Member.Status status, @Nullable Long lag) {}

    /** The members, and whether the list may be out of date because Kafka did not answer. */
    public record Listing(List<Standing> members, boolean stale) {}

    private final Cluster cluster;
    private final Duration confirmTimeout;
    private final ResourceStack resources;
    private final Roster roster;
    private final SharedRoundTrip<Roster.Marks> marks;
    private final Producer<byte[], byte[]> producer;
    private final RequirementWriter requirements;
    private final TopicTail tail;

    private Fleet(Cluster cluster, Duration confirmTimeout, Consumer<Throwable> onFailure, ResourceStack resources) {
        this.cluster = cluster;
        this.confirmTimeout = confirmTimeout;
        this.resources = resources;
        Offsets start = cluster.await(cluster.offsets(Topic.FLEET, partition -> OffsetSpec.earliest()));
        this.roster = new Roster(cluster.id(Topic.STATE), start.get(0), Clocks.SYSTEM);
        this.marks = new SharedRoundTrip<>(() -> cluster.highWatermarks(Topic.STATE)
                .thenCombine(
                        cluster.highWatermarks(Topic.FLEET), (state, fleet) -> new Roster.Marks(state, fleet.get(0))));
        this.producer = cluster.producer("roster", READ_TIMEOUT, Duration.ofSeconds(5));
        resources.onClose(() -> producer.close(Duration.ZERO));
        this.requirements = new RequirementWriter(
                Requirement.newKey(),
                cluster.id(Topic.STATE),
                required -> append(required.key(), Announcement.CODEC.encode(required.asAnnouncement())));
        this.tail = resources.add(new TopicTail(cluster, Topic.FLEET, start, this::read, onFailure));
        tail.start();
        resources.repeat("keyward-roster", Duration.ofMinutes(1), roster::members);
    }

    /** Starts watching. The cluster must have been connected with the state and fleet topics. */
    public static Fleet watch(Cluster cluster, Duration confirmTimeout, Consumer<Throwable> onFailure) {
        return ResourceStack.build(resources -> new Fleet(cluster, confirmTimeout, onFailure, resources));
    }

    /** Waits for the fleet to reach a committed position of the state topic. If that fails to come, nothing is confirmed. */
    public Propagation confirm(CompletableFuture<Offsets> position) throws InterruptedException {
        return await(position.thenCompose(requirements::require));
    }

    /** Waits for the fleet to have all that the brokers show. A deposed one shows too little, so this is not for writes. */
    public Propagation confirmWatermarks() throws InterruptedException {
        return await(marks.ask());
    }

    public Listing list() throws InterruptedException {
        Roster.Marks reached = catchUp();
        Instant now = roster.brokerNow();
        List<Standing> members = roster.members().stream()
                .map(member -> new Standing(
                        member,
                        member.statusAt(now),
                        reached == null
                                ? null
                                : member.positionIn(cluster.id(Topic.STATE)).lagBehind(reached.state())))
                .toList();
        return new Listing(members, reached == null);
    }

    /** How many members stand so, by what has been read so far. It asks Kafka nothing. */
    public long count(Member.Status status) {
        Instant now = roster.brokerNow();
        return roster.members().stream()
                .filter(member -> member.statusAt(now) == status)
                .count();
    }

    /** Takes the operator's word that the silent runs with this id are gone for good, and returns how many there were. */
    public int forget(String id) throws InterruptedException {
        Listing listing = list();
        if (listing.stale()) {
            throw new RefusedException(ErrorCode.UNAVAILABLE, "Kafka did not answer, and nothing was done. Retry.");
        }
        List<Standing> runs = listing.members().stream()
                .filter(run -> run.member().announcement().id().equals(id))
                .toList();
        if (runs.isEmpty()) {
            throw new RefusedException(ErrorCode.NOT_FOUND, "No verifier has that id. GET /v1/verifiers lists them.");
        }
        CompletableFuture<?>[] tombstones = runs.stream()
                .filter(run -> run.status() == Member.Status.SILENT || run.status() == Member.Status.EXPIRED)
                .map(run -> append(run.member().announcement().run(), null))
                .toArray(CompletableFuture<?>[]::new);
        if (tombstones.length == 0) {
            throw new RefusedException(
                    ErrorCode.CONFLICT,
                    "That verifier is running. Stop it first; a clean stop leaves the fleet by itself.");
        }
        try {
            CompletableFuture.allOf(tombstones).get();
            return tombstones.length;
        } catch (ExecutionException e) {
            throw new RefusedException(ErrorCode.OUTCOME_UNKNOWN, "Kafka did not acknowledge the change. Retry.");
        }
    }

    @Override
    public void close() {
        resources.close();
    }

    private CompletableFuture<Long> append(String key, byte @Nullable [] value) {
        return RecordSender.append(
                producer, new ProducerRecord<>(cluster.name(Topic.FLEET), 0, key.getBytes(UTF_8), value));
    }

    private Propagation await(CompletableFuture<Roster.Marks> target) throws InterruptedException {
        CompletableFuture<Propagation> outcome = roster.confirm(target, confirmTimeout);
        while (true) {
            try {
                return outcome.get(TICK_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                roster.tick();
            } catch (ExecutionException e) {
                throw new IllegalStateException("A confirmation never fails", e);
            }
        }
    }

    private Roster.@Nullable Marks catchUp() throws InterruptedException {
        try {
            Roster.Marks reached = marks.ask().get(READ_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            return tail.awaitPosition(new Offsets(List.of(reached.fleet())), READ_TIMEOUT) ? reached : null;
        } catch (ExecutionException | TimeoutException e) {
            return null;
        }
    }

    private void read(Iterable<ConsumerRecord<byte[], byte[]>> records, Offsets reached) {
        for (ConsumerRecord<byte[], byte[]> record : records) {
            String run = record.key() == null ? "" : new String(record.key(), UTF_8);
            boolean announces = record.value() != null && !Requirement.isKey(run);
            roster.heard(run, announces ? decode(run, record) : null, Instant.ofEpochMilli(record.timestamp()));
        }
        roster.readTo(reached.get(0));
    }

    /** What cannot be read may come from a verifier of a later release, so it counts as one that confirms nothing. */
    private static Announcement decode(String run, ConsumerRecord<byte[], byte[]> record) {
        try {
            return Announcement.CODEC.decode(record.value());
        } catch (UnreadableRecordException e) {
            LOG.warn("Cannot read offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
            return new Announcement("unreadable", run, "unknown", true, null, "", List.of(), null, null);
        }
    }
}
