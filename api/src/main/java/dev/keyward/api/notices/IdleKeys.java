package dev.keyward.api.notices;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.client.UsageBacklog;
import dev.keyward.registry.readmodel.DueKeys;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Applies {@code keys.disableAfterUnusedDays}. A key that is in use is looked at once in that many days: its reminder
 * then moves to its last use.
 */
final class IdleKeys {
    private final CommandClient commands;
    private final ReadModel reads;
    private final UsageWatch verifiers;
    private final UsageBacklog backlog;
    private volatile @Nullable Long waitingSinceNanos;

    IdleKeys(CommandClient commands, ReadModel reads, UsageWatch verifiers, UsageBacklog backlog) {
        this.commands = commands;
        this.reads = reads;
        this.verifiers = verifiers;
        this.backlog = backlog;
    }

    /** Sends one wave for each space, and says whether more may be due. */
    boolean disableSome(List<Space> spaces, Instant now) throws InterruptedException {
        boolean inDoubt = verifiers.isInDoubt();
        List<Space> due = spaces.stream()
                .filter(space -> !reminders(space, now, 1).isEmpty())
                .toList();
        boolean waits = !due.isEmpty() && (inDoubt || !backlog.isCleared());
        waitingSinceNanos = waits ? requireNonNullElse(waitingSinceNanos, System.nanoTime()) : null;
        if (waits) {
            return false;
        }
        boolean more = false;
        for (Space space : due) {
            // The rule may have been eased just now.
            reads.requireCaughtUp();
            more |= disableSome(requireNonNull(reads.space(space.id())).space(), now);
        }
        return more;
    }

    /** How long keys that may be idle have waited for usage to catch up. */
    Duration waited() {
        Long sinceNanos = waitingSinceNanos;
        return sinceNanos == null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - sinceNanos);
    }

    private boolean disableSome(Space space, Instant now) throws InterruptedException {
        ReminderWave wave = new ReminderWave();
        for (DueKeys.Reminder reminder : reminders(space, now, CommandWave.MAX_COMMANDS)) {
            int days = requireNonNull(space.keys().disableAfterUnusedDays());
            Key key = requireNonNull(reads.keys().withId(space.id(), reminder.keyId()));
            Instant idleSince = reads.keys().idleSince(key);
            if (key.statusAt(now) != KeyStatus.ACTIVE) {
                wave.pass(reminder, null);
            } else if (idleSince.toEpochMilli() < cutoff(days, now).toEpochMilli()) {
                wave.passAfter(key, new Action.DisableIdleKey(key.id(), key.version(), days), reminder, null);
            } else {
                wave.pass(reminder, reminder.movedTo(DueKeys.Kind.IDLE, idleSince));
            }
        }
        return wave.finish(commands, reads.due());
    }

    private List<DueKeys.Reminder> reminders(Space space, Instant now, int most) {
        Integer days = space.keys().disableAfterUnusedDays();
        return days == null ? List.of() : reads.due().before(space.id(), DueKeys.Kind.IDLE, cutoff(days, now), most);
    }

    /** A use in a key's last minute must have had time to be reported. */
    private static Instant cutoff(int days, Instant now) {
        return now.minus(Duration.ofDays(days)).minus(UsageWatch.LONGEST_REPORT);
    }
}
