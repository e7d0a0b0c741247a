package dev.keyward.verifier;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.verifier.credits.Balances;
import dev.keyward.verifier.credits.Payer;
import dev.keyward.verifier.replica.KnownKey;
import dev.keyward.verifier.replica.SpacePolicy;
import dev.keyward.verifier.usage.UsageCounter;
import org.jspecify.annotations.Nullable;

/** What a check's cost is taken from and noted in, beside the limits: the balances, and usage. */
final class Charges {
    private static final byte[] NO_PREFIX = {};

    private final Balances balances;
    private final UsageCounter usage;

    Charges(Balances balances, UsageCounter usage) {
        this.balances = balances;
        this.usage = usage;
    }

    /** The accounts of a key or a login. Null for an anonymous caller, and while no account has ever had a balance. */
    @Nullable
    Payer payer(String space, @Nullable KnownKey key, @Nullable String user) {
        if (!balances.isInUse()) {
            return null;
        }
        if (key != null) {
            return key.accountsIn(balances.payer());
        }
        if (user == null) {
            return null;
        }
        byte[] account = AccountId.ofOwner(space, user).toBytes();
        return balances.payer().owner(NO_PREFIX, account, 0, account.length);
    }

    /** Ends a check that the limits have decided. The caller holds the payer's monitors, and has had it look. */
    static CheckResult settle(Payer payer, CheckResult limited, boolean spends) {
        if (payer.lowest() == Payer.NO_BALANCE) {
            return limited;
        }
        if (!limited.isValid()) {
            return limited.withCredits(payer.lowest());
        }
        long cost = limited.cost();
        if (payer.lowest() < cost) {
            return limited.uncovered(payer.lowest());
        }
        if (!payer.covers(cost)) {
            // An outage, which must not tell a customer to pay again.
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE,
                    "This verifier is cut off from Kafka, and has spent its share of these credits. Retry, or ask another.");
        }
        if (spends) {
            payer.spend(cost);
        }
        return limited.withCredits(payer.lowestAfter(cost));
    }

    /** Takes the cost of a valid check that was made free of credits, if the balances cover it. */
    CheckResult pay(SpacePolicy space, CheckResult free, long nowMillis) {
        Payer payer = payer(space.file().id(), free.known(), free.user());
        CheckResult paid = free;
        if (payer != null) {
            synchronized (payer.firstLock()) {
                synchronized (payer.secondLock()) {
                    payer.look();
                    paid = settle(payer, free, true);
                }
            }
        }
        if (paid.isValid()) {
            count(space, paid, 0, paid.cost(), nowMillis);
        }
        return paid;
    }

    /** Takes a cost whether the balances cover it or not. */
    CheckResult spend(SpacePolicy space, CheckResult caller, long cost, long nowMillis) {
        Payer payer = payer(space.file().id(), caller.known(), caller.user());
        long left = Payer.NO_BALANCE;
        if (payer != null) {
            synchronized (payer.firstLock()) {
                synchronized (payer.secondLock()) {
                    payer.look();
                    payer.spend(cost);
                    left = payer.lowestAfter(cost);
                }
            }
        }
        count(space, caller, 0, cost, nowMillis);
        return caller.withCredits(left);
    }

    void count(SpacePolicy space, CheckResult result, int checks, long cost, long nowMillis) {
        KnownKey key = result.known();
        if (key != null) {
            key.countIn(usage, result.code(), checks, cost, nowMillis);
        } else if (result.user() != null) {
            byte[] login = (HourlyUsage.LOGIN_MARK + result.user()).getBytes(UTF_8);
            usage.count(space.usagePrefix(), login, 0, login.length, result.code(), checks, cost, nowMillis);
        } else if (checks > 0) {
            usage.countWithoutKey(space.usagePrefix(), result.code(), nowMillis);
        }
    }
}
