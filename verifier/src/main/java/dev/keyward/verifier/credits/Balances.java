package dev.keyward.verifier.credits;

import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.credits.SpendingTotals;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.verifier.table.OffHeapTable;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Every {@link Account}, outside the heap. Grants come from the replica, the fleet's spending from a {@link
 * SpendingExchange}, and this run's own from checks, each through its thread's {@link Payer}.
 */
public final class Balances {
    private static final Logger LOG = LoggerFactory.getLogger(Balances.class);
    private static final ThreadLocal<TableKey> KEY = ThreadLocal.withInitial(TableKey::new);
    private static final int UNSENT_BYTES = 4 << 20;
    private static final int REPORT_BYTES = 512 * 1024;
    private static final int CHARGE_BYTES_BESIDE_ID = 16;

    /** How much of a balance this verifier may spend by itself. */
    public interface Sharing {
        /** 1 while it hears the fleet; when cut off, the number of verifiers; 0 while it does not know what was spent. */
        int ways();
    }

    final OffHeapTable table;
    private final UnsentAccounts[] unsent;
    private final Predicate<byte[]> isStored;
    private final ThreadLocal<Payer> payers = ThreadLocal.withInitial(() -> new Payer(this));
    private final List<BalanceListener> listeners = new CopyOnWriteArrayList<>();

    volatile boolean ownersHaveAny;
    volatile boolean keysHaveAny;
    volatile Sharing sharing = () -> 0;
    private volatile boolean full;
    private volatile boolean unsentOverflowed;
    private OffHeapTable.@Nullable Sweep search;
    private int nextSegment;

    /** {@code isStored} says whether the replica has a balance for an account, and is asked only once the table is full. */
    public Balances(long maxBytes, Predicate<byte[]> isStored) {
        this.table = new OffHeapTable(maxBytes);
        this.isStored = isStored;
        this.unsent = new UnsentAccounts[table.segmentCount()];
        Arrays.setAll(
                unsent, segment -> new UnsentAccounts((int) Math.min(UNSENT_BYTES, maxBytes / 8) / unsent.length));
    }

    /** Whether any account has ever had a balance. Until then a check need not ask. */
    public boolean isInUse() {
        return ownersHaveAny || keysHaveAny;
    }

    /** This thread's payer, with no account yet. */
    public Payer payer() {
        return payers.get().clear();
    }

    public void listen(BalanceListener listener) {
        listeners.add(listener);
    }

    public void shareBy(Sharing rule) {
        sharing = rule;
    }

    public void grant(CreditAccount account) {
        change(account.id().toBytes(), true, entry -> Account.grant(entry, account));
        if (account.keyId() == null) {
            ownersHaveAny = true;
        } else {
            keysHaveAny = true;
        }
    }

    /** What the fleet has spent from an account, with what this run has not reported yet. */
    public Spent spent(AccountId account) {
        TableKey id = KEY.get().set(account.toBytes());
        Segment entry = table.segmentOf(id);
        synchronized (entry) {
            if (!entry.find(id, 0)) {
                requireUnmetered(id);
                return Spent.NOTHING;
            }
            return Account.spent(entry).plus(entry.get(Account.EPOCH), entry.get(Account.PENDING));
        }
    }

    /** Takes an account's stored total, unless it has read further itself. */
    void learn(byte[] account, SpendingTotals.AccountTotal total) {
        change(account, false, entry -> {
            if (total.next() >= entry.get(Account.NEXT)) {
                Account.setSpent(entry, total.spent(), total.next());
            }
        });
    }

    /** Takes a charge of the report at an offset. One of this run's own stops being pending in the same step. */
    void learn(SpendingReport.Charge charge, long offset, boolean isOwn) {
        change(charge.account(), true, entry -> {
            if (offset >= entry.get(Account.NEXT)) {
                Account.setSpent(entry, Account.spent(entry).plus(charge.epoch(), charge.amount()), offset + 1);
            }
            if (isOwn) {
                Account.settle(entry, charge);
            }
        });
    }

    /** For a charge of this run that came back within a stored total. */
    void settle(SpendingReport.Charge charge) {
        change(charge.account(), false, entry -> Account.settle(entry, charge));
    }

    /** Takes unsent charges for one report, each account at most once. For one thread at a time. */
    List<SpendingReport.Charge> takeUnsent() {
        Batch batch = new Batch();
        if (search == null && unsentOverflowed) {
            unsentOverflowed = false;
            search = table.sweep();
        }
        if (search != null) {
            while (!search.isDone() && batch.hasRoom()) {
                search.advance(1, entry -> {
                    if (entry.get(Account.UNSENT) > 0) {
                        batch.take(entry, entry.key());
                    }
                });
            }
            search = search.isDone() ? null : search;
            if (!batch.charges.isEmpty()) {
                return batch.charges;
            }
        }
        int first = nextSegment;
        for (int i = 0; i < unsent.length && batch.hasRoom(); i++) {
            drain(table.segment((first + i) % unsent.length), batch);
            nextSegment = (first + i + 1) % unsent.length;
        }
        return batch.charges;
    }

    /** Charges the account that the segment stands on, whose id is the prefix and then the name. */
    void charge(Segment entry, long amount, byte[] prefix, byte[] source, int nameAt, int nameLength) {
        if (entry.get(Account.UNSENT) == 0 && !unsent[entry.number()].add(prefix, source, nameAt, nameLength)) {
            unsentOverflowed = true;
        }
        entry.set(Account.UNSENT, Spent.sum(entry.get(Account.UNSENT), amount));
        entry.set(Account.PENDING, Spent.sum(entry.get(Account.PENDING), amount));
    }

    /** An account that is not in the table has no balance, unless it found no room there. */
    void requireUnmetered(TableKey id) {
        if (full && isStored.test(id.toBytes())) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE, "This verifier has no memory left for that balance. Ask another.");
        }
    }

    static RefusedException stillLoading() {
        return new RefusedException(
                ErrorCode.UNAVAILABLE,
                "This verifier is still reading what was spent of the credits. Retry, or ask another.");
    }

    private void drain(Segment entry, Batch batch) {
        synchronized (entry) {
            unsent[entry.number()].drain(account -> {
                if (entry.find(KEY.get().set(account), 0) && entry.get(Account.UNSENT) > 0) {
                    batch.take(entry, account);
                }
            });
        }
    }

    private void change(byte[] account, boolean tells, Consumer<Segment> change) {
        TableKey id = KEY.get().set(account);
        Segment entry = table.segmentOf(id);
        Long balance;
        synchronized (entry) {
            // Once one is left out, a later one that fits may be an account whose earlier records are missing.
            if (!(full ? entry.find(id, 0) : Account.open(entry, id))) {
                noteFull();
                return;
            }
            change.accept(entry);
            if (!tells || listeners.isEmpty() || Account.isOutdated(entry)) {
                return;
            }
            balance = Account.hasBalance(entry) ? Account.balance(entry) : null;
        }
        AccountId changed = AccountId.fromBytes(account);
        listeners.forEach(listener -> listener.changed(changed, balance));
    }

    private void noteFull() {
        if (!full) {
            full = true;
            LOG.error(
                    "The table of balances is full, so checks of further accounts get 503. Raise -XX:MaxDirectMemorySize.");
        }
    }

    private static final class Batch {
        final List<SpendingReport.Charge> charges = new ArrayList<>();
        private int bytes;

        boolean hasRoom() {
            return bytes < REPORT_BYTES;
        }

        void take(Segment entry, byte[] account) {
            charges.add(new SpendingReport.Charge(account, entry.get(Account.EPOCH), entry.get(Account.UNSENT)));
            bytes += account.length + CHARGE_BYTES_BESIDE_ID;
            entry.set(Account.UNSENT, 0);
        }
    }
}
