package dev.keyward.api.notices;

import static java.util.Objects.requireNonNull;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.readmodel.DueKeys;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyNotices;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Asks for {@code key.expiring} and {@code key.expired}. */
record ExpiryNotices(CommandClient commands, ReadModel reads) {
    /** Sends one wave, and says whether more may be due. */
    boolean giveSome(Space space, Instant now) throws InterruptedException {
        Integer days = daysOf(space);
        if (days == null) {
            return false;
        }
        DueKeys due = reads.due();
        String id = space.id();
        Instant horizon = now.plus(Duration.ofDays(days));
        if (!due.mayHaveBefore(id, DueKeys.Kind.EXPIRED, now)
                && !due.mayHaveBefore(id, DueKeys.Kind.EXPIRING, horizon)) {
            return false;
        }
        // This also spares the commands that another node has already sent.
        reads.requireCaughtUp();
        Instant since = due.expiryNoticesSince(id);
        if (since == null || !days.equals(daysOf(requireNonNull(reads.space(id)).space()))) {
            return false;
        }
        List<DueKeys.Reminder> reminders =
                new ArrayList<>(due.before(id, DueKeys.Kind.EXPIRED, now, CommandWave.MAX_COMMANDS / 2));
        reminders.addAll(due.before(id, DueKeys.Kind.EXPIRING, horizon, CommandWave.MAX_COMMANDS - reminders.size()));
        ReminderWave wave = new ReminderWave();
        reminders.forEach(reminder -> consider(reminder, since, now, wave));
        return wave.finish(commands, due);
    }

    private void consider(DueKeys.Reminder reminder, Instant ruleSince, Instant now, ReminderWave wave) {
        Key key = requireNonNull(reads.keys().withId(reminder.space(), reminder.keyId()));
        Instant expiresAt = key.settings().expiresAt();
        if (key.isRevoked()
                || expiresAt == null
                || expiresAt.toEpochMilli() != reminder.time().toEpochMilli()
                || expiresAt.isBefore(ruleSince)) {
            wave.pass(reminder, null);
            return;
        }
        boolean expired = key.statusAt(now) == KeyStatus.EXPIRED;
        KeyNotices.Expiry notice = expired ? KeyNotices.Expiry.EXPIRED : KeyNotices.Expiry.EXPIRING;
        DueKeys.Reminder next = expired ? null : reminder.movedTo(DueKeys.Kind.EXPIRED, expiresAt);
        if (key.noticed().has(notice)) {
            wave.pass(reminder, next);
        } else {
            wave.passAfter(key, new Action.NoteExpiry(key.id(), expiresAt, notice), reminder, next);
        }
    }

    private static @Nullable Integer daysOf(Space space) {
        return space.notices() == null ? null : space.notices().expiringDays();
    }
}
