package dev.keyward.verifier.fleet;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.fleet.Announcement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A writer's side of the protocol: who may be answering, and whether they all have a write. {@link Membership} gives
 * the argument for why none is missed.
 *
 * <p>Bounds are measured on the broker's clock alone, so a member never expires early, whatever this machine's clock
 * says. A write leaves a member out only if a record that was read is later than its bound. The time that has passed
 * since would not do: the member may have renewed in a record that is still unread, and so have no cause to join again.
 */
public final class Roster {
    private static final Duration LISTED_AFTER_EXPIRY = Duration.ofHours(1);

    /**
     * How far the topics reached after a write had committed.
     *
     * @param state what a verifier must have applied
     * @param fleet how far the roster must have read before it knows everyone
     */
    public record Marks(Offsets state, long fleet) {}

    private static final class Wait {
        final CompletableFuture<Propagation> outcome = new CompletableFuture<>();
        final long deadlineNanos;

        @Nullable
        Marks marks;

        Wait(long deadlineNanos) {
            this.deadlineNanos = deadlineNanos;
        }
    }

    private final String stateTopicId;
    private final Clocks clocks;
    private final Map<String, Member> members = new HashMap<>();
    private final List<Wait> waits = new ArrayList<>();
    private long position;
    private Instant lastRecordAt = Instant.EPOCH;
    private long lastRecordReadNanos;

    /** Starts a roster that will read the fleet topic from {@code position}, its beginning. */
    public Roster(String stateTopicId, long position, Clocks clocks) {
        this.stateTopicId = stateTopicId;
        this.position = position;
        this.clocks = clocks;
        this.lastRecordReadNanos = clocks.monotonicNanos().getAsLong();
    }

    /** Takes one record of the fleet topic. A null announcement says that its key is no member's, or no longer. */
    public synchronized void heard(String run, @Nullable Announcement announcement, Instant brokerTime) {
        lastRecordAt = brokerTime;
        lastRecordReadNanos = clocks.monotonicNanos().getAsLong();
        if (announcement == null) {
            members.remove(run);
        } else {
            members.put(run, new Member(announcement, brokerTime));
        }
    }

    /** Takes note that all records below {@code offset} have been {@link #heard}. */
    public synchronized void readTo(long offset) {
        position = offset;
        tick();
    }

    /**
     * Waits for the fleet to have a write. The outcome never fails; it completes within the timeout, given ticks.
     *
     * @param marks from a {@link RequirementWriter}
     */
    public synchronized CompletableFuture<Propagation> confirm(CompletableFuture<Marks> marks, Duration timeout) {
        Wait wait = new Wait(clocks.monotonicNanos().getAsLong() + timeout.toNanos());
        waits.add(wait);
        var unused = marks.thenAccept(known -> {
            synchronized (this) {
                wait.marks = known;
                if (settle(wait)) {
                    waits.remove(wait);
                }
            }
        });
        return wait.outcome;
    }

    /** Ends the waits that time has settled. */
    public synchronized void tick() {
        waits.removeIf(this::settle);
    }

    /** Everyone who is listed. Those that expired over an hour ago are dropped. */
    public synchronized List<Member> members() {
        Instant listedSince = lastRecordAt.minus(LISTED_AFTER_EXPIRY);
        members.values()
                .removeIf(member ->
                        member.answersUntil() != null && member.answersUntil().isBefore(listedSince));
        return members.values().stream()
                .sorted(Comparator.comparing(
                                (Member member) -> member.announcement().id())
                        .thenComparing(member -> member.announcement().run()))
                .toList();
    }

    /** The broker's time, or a little less. */
    public synchronized Instant brokerNow() {
        return lastRecordAt.plusNanos(clocks.monotonicNanos().getAsLong() - lastRecordReadNanos);
    }

    private boolean settle(Wait wait) {
        boolean timedOut = clocks.monotonicNanos().getAsLong() - wait.deadlineNanos >= 0;
        Marks marks = wait.marks;
        boolean knowsEveryone = marks != null && position >= marks.fleet();
        if (!knowsEveryone && !timedOut) {
            return false;
        }
        Instant now = brokerNow();
        int counted = 0;
        List<Propagation.Pending> pending = new ArrayList<>();
        for (Member member : members.values()) {
            Member.Status status = member.statusAt(lastRecordAt);
            if (status != Member.Status.ANSWERING && status != Member.Status.SILENT) {
                continue;
            }
            counted++;
            if (marks == null || !member.positionIn(stateTopicId).reaches(marks.state())) {
                if (!member.isSilentAt(now) && !timedOut) {
                    return false;
                }
                // With the fleet topic unread, the member may have announced at any time up to now.
                Instant announcedBy = knowsEveryone
                        ? member.lastSeenAt()
                        : latest(now, Instant.ofEpochMilli(clocks.wallMillis().getAsLong()));
                pending.add(new Propagation.Pending(
                        member.announcement().id(), member.announcement().region(), member.answersUntil(announcedBy)));
            }
        }
        pending.sort(Comparator.comparing(Propagation.Pending::id));
        wait.outcome.complete(new Propagation(knowsEveryone && pending.isEmpty(), counted, pending));
        return true;
    }

    private static Instant latest(Instant one, Instant other) {
        return one.isAfter(other) ? one : other;
    }
}
