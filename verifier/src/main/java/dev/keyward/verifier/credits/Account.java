package dev.keyward.verifier.credits;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;

/**
 * One account, as the entry that a {@link Segment} stands on. Every use holds that segment's monitor.
 *
 * <pre>
 * key: AccountId      value: epoch granted spentEpoch spent next pending unsent
 *
 * spent     by the spending topic below the offset next. It may be known before the grant that began its epoch
 * pending   what this run has charged in this epoch, and not yet read back from the topic
 * unsent    the part of that which is in no report yet
 * </pre>
 */
final class Account {
    static final int EPOCH = 0;
    static final int GRANTED = 1;
    static final int SPENT_EPOCH = 2;
    static final int SPENT = 3;
    static final int NEXT = 4;
    static final int PENDING = 5;
    static final int UNSENT = 6;

    private static final int BYTES = 7 * Long.BYTES;
    private static final long NO_GRANT = Long.MIN_VALUE;

    private Account() {}

    /** Stands on the account, which it makes if need be. False if there is no room: an account is never evicted. */
    static boolean open(Segment entry, TableKey id) {
        if (entry.find(id, 0)) {
            return true;
        }
        if (!entry.add(id, 0, BYTES, false)) {
            return false;
        }
        entry.set(GRANTED, NO_GRANT);
        return true;
    }

    /** An earlier epoch comes again when the replica is rebuilt, and changes nothing. */
    static void grant(Segment entry, CreditAccount account) {
        if (account.epoch() > entry.get(EPOCH)) {
            entry.set(EPOCH, account.epoch());
            entry.set(PENDING, 0);
            entry.set(UNSENT, 0);
        }
        if (account.epoch() == entry.get(EPOCH)) {
            entry.set(GRANTED, requireNonNullElse(account.granted(), NO_GRANT));
        }
    }

    static boolean hasBalance(Segment entry) {
        return entry.get(GRANTED) != NO_GRANT;
    }

    /** Whether the fleet has spent from a grant that the replica lacks yet. That has replaced what was spent before it. */
    static boolean isOutdated(Segment entry) {
        return hasBalance(entry) && entry.get(SPENT_EPOCH) > entry.get(EPOCH);
    }

    static long balance(Segment entry) {
        return CreditAccount.balance(entry.get(GRANTED), stored(entry) + entry.get(PENDING));
    }

    /** What is left of this run's share of the balance that the topic last showed. */
    static long share(Segment entry, int verifiers) {
        long left = entry.get(GRANTED) - stored(entry);
        return (left > 0 ? left / verifiers : left) - entry.get(PENDING);
    }

    static Spent spent(Segment entry) {
        return new Spent(entry.get(SPENT_EPOCH), entry.get(SPENT));
    }

    static void setSpent(Segment entry, Spent spent, long next) {
        entry.set(SPENT_EPOCH, spent.epoch());
        entry.set(SPENT, spent.amount());
        entry.set(NEXT, next);
    }

    /** Takes note that a charge of this run is now part of {@code spent}. */
    static void settle(Segment entry, SpendingReport.Charge charge) {
        if (charge.epoch() == entry.get(EPOCH)) {
            entry.set(PENDING, Math.max(0, entry.get(PENDING) - charge.amount()));
        }
    }

    private static long stored(Segment entry) {
        return entry.get(SPENT_EPOCH) == entry.get(EPOCH) ? entry.get(SPENT) : 0;
    }
}
