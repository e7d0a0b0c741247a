package dev.keyward.schemas.credits;

import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.keys.KeyId;
import org.jspecify.annotations.Nullable;

/**
 * An account as its events leave it. Its balance is {@code granted}, less what was spent in this epoch.
 *
 * @param keyId null for the owner's account, which all its keys and logins share
 * @param epoch the sequence number of the event that last opened, set or removed it. Earlier spending no longer counts
 * @param granted the sum of this epoch's grants; null once the balance is removed
 * @param version the sequence number of its last event
 */
@Since(2)
public record CreditAccount(
        String space,
        String owner,
        @Nullable KeyId keyId,
        long epoch,
        @Nullable Long granted,
        long version) {
    public static final JsonCodec<CreditAccount> CODEC = new JsonCodec<>(CreditAccount.class);

    /** The bound of every amount and sum: the largest whole number that every reader of JSON keeps exactly. */
    public static final long MAX_AMOUNT = (1L << 53) - 1;

    /** An account that has had no event. */
    public static CreditAccount untouched(String space, String owner, @Nullable KeyId keyId) {
        return new CreditAccount(space, owner, keyId, 0, null, 0);
    }

    public AccountId id() {
        return AccountId.of(space, owner, keyId);
    }

    public boolean hasBalance() {
        return granted != null;
    }

    /** Null if it has none. */
    public @Nullable Long balanceAfter(Spent spent) {
        return granted == null ? null : balance(granted, spent.in(epoch));
    }

    /** A debt stops growing at the bound. */
    public static long balance(long granted, long spent) {
        return Math.max(-MAX_AMOUNT, granted - spent);
    }

    public CreditAccount added(long amount, long sequence) {
        return granted == null
                ? setTo(amount, sequence)
                : new CreditAccount(space, owner, keyId, epoch, granted + amount, sequence);
    }

    /** Begins an epoch. Null removes the balance. */
    public CreditAccount setTo(@Nullable Long amount, long sequence) {
        return new CreditAccount(space, owner, keyId, sequence, amount, sequence);
    }
}
