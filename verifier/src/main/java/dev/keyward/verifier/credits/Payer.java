package dev.keyward.verifier.credits;

import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import org.jspecify.annotations.Nullable;

/**
 * The accounts that one check spends from: its owner's, and its key's. A thread has one and fills it again and again, so
 * a check allocates nothing for credits. Name the owner, then perhaps the key, and hold {@link #firstLock} and then
 * {@link #secondLock} from {@link #look} to {@link #spend}.
 */
public final class Payer {
    /** Stands for the balance where there is none. It covers any cost. */
    public static final long NO_BALANCE = Long.MAX_VALUE;

    private final Balances balances;
    private final Named owner = new Named();
    private final Named key = new Named();
    private long lowest;
    private long spendable;

    Payer(Balances balances) {
        this.balances = balances;
    }

    /** The account's id is the prefix, and then the owner's name in UTF-8 within {@code source}. */
    public Payer owner(byte[] prefix, byte[] source, int from, int length) {
        if (balances.ownersHaveAny) {
            owner.set(prefix, source, from, length);
        }
        return this;
    }

    /** As {@link #owner}, with the key's id. */
    public Payer key(byte[] prefix, byte[] source, int from, int length) {
        if (balances.keysHaveAny) {
            key.set(prefix, source, from, length);
        }
        return this;
    }

    public Object firstLock() {
        Segment one = owner.segment;
        Segment other = key.segment;
        return one != null && (other == null || one.number() < other.number()) ? one : other != null ? other : this;
    }

    public Object secondLock() {
        Segment one = owner.segment;
        Segment other = key.segment;
        return one == null || other == null ? this : one.number() < other.number() ? other : one;
    }

    /** Reads the balances. Throws {@code UNAVAILABLE} if there is one that this verifier cannot know. */
    public void look() {
        lowest = NO_BALANCE;
        spendable = NO_BALANCE;
        owner.look();
        key.look();
    }

    /** The lowest balance, or {@link #NO_BALANCE}. */
    public long lowest() {
        return lowest;
    }

    /** Whether this verifier may spend so much. Cut off, it may spend less than the lowest balance. */
    public boolean covers(long cost) {
        return cost <= spendable;
    }

    /** Charges each balance, covered or not. */
    public void spend(long cost) {
        if (cost > 0) {
            owner.charge(cost);
            key.charge(cost);
        }
    }

    /** What {@link #lowest} is after so much is spent. */
    public long lowestAfter(long cost) {
        return lowest == NO_BALANCE ? NO_BALANCE : CreditAccount.balance(lowest, cost);
    }

    Payer clear() {
        owner.segment = null;
        key.segment = null;
        return this;
    }

    private final class Named {
        private final TableKey id = new TableKey();
        private byte[] prefix = {};
        private byte[] source = {};
        private int from;
        private int length;
        private @Nullable Segment segment;
        private boolean hasBalance;

        void set(byte[] prefix, byte[] source, int from, int length) {
            this.prefix = prefix;
            this.source = source;
            this.from = from;
            this.length = length;
            this.segment = balances.table.segmentOf(id.set(prefix).add(source, from, length));
        }

        void look() {
            hasBalance = false;
            if (segment == null) {
                return;
            }
            if (!segment.find(id, 0)) {
                balances.requireUnmetered(id);
            } else if (Account.hasBalance(segment)) {
                int ways = balances.sharing.ways();
                if (ways == 0 || Account.isOutdated(segment)) {
                    throw Balances.stillLoading();
                }
                hasBalance = true;
                long balance = Account.balance(segment);
                lowest = Math.min(lowest, balance);
                spendable = Math.min(spendable, ways == 1 ? balance : Account.share(segment, ways));
            }
        }

        /** It is found again, since both accounts may lie in one segment. */
        void charge(long amount) {
            if (hasBalance && segment != null && segment.find(id, 0)) {
                balances.charge(segment, amount, prefix, source, from, length);
            }
        }
    }
}
