package dev.keyward.registry.rules;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import org.jspecify.annotations.Nullable;

/**
 * The rules of {@code quota.reached} and {@code credits.low}, and what the {@link Ledger} keeps so that each comes once.
 *
 * <pre>
 * key                                      value
 * 'Q' space owner keyId limit percent      ToldQuota; the id is empty for the owner's limit
 * 'N' AccountId                            ToldBalance
 * </pre>
 */
public final class SpendingNotices {
    private static final JsonCodec<ToldQuota> QUOTAS = new JsonCodec<>(ToldQuota.class);
    private static final JsonCodec<ToldBalance> BALANCES = new JsonCodec<>(ToldBalance.class);

    /** The last window in which the mark was told. */
    @Since(2)
    record ToldQuota(long window) {}

    /** The mark that was told, and what grants must still add before the balance can have reached it again. */
    @Since(2)
    record ToldBalance(long below, long missing) {}

    private SpendingNotices() {}

    public static boolean isNew(Ledger ledger, ChainId chain, Change.QuotaReached reached) {
        ToldQuota told = ledger.read(keyOf(chain, reached), QUOTAS);
        return told == null || told.window() < reached.window();
    }

    /** The event that is due for a balance; null if there is none. */
    public static Change.@Nullable CreditsLow due(Ledger ledger, ChainId chain, Action.NoteLowCredits note) {
        Long balance = ledger.credits(chain, note.keyId()).balanceAfter(note.spent());
        if (balance == null || balance >= note.below()) {
            return null;
        }
        ToldBalance told = ledger.read(keyOf(chain, note.keyId()), BALANCES);
        Key key = note.keyId() == null ? null : ledger.key(chain.space(), note.keyId());
        boolean wasTold = told != null && told.below() == note.below() && told.missing() > 0;
        return wasTold || (key != null && key.isRevoked())
                ? null
                : new Change.CreditsLow(note.keyId(), balance, note.below());
    }

    static void keep(Ledger ledger, ChainId chain, Change.QuotaReached reached) {
        ledger.write(keyOf(chain, reached), QUOTAS, new ToldQuota(reached.window()));
    }

    static void keep(Ledger ledger, ChainId chain, Change.CreditsLow low) {
        ledger.write(keyOf(chain, low.keyId()), BALANCES, new ToldBalance(low.below(), low.below() - low.balance()));
    }

    /** Arms the notice again once grants may have lifted the balance to the mark, or the balance is removed. */
    static void afterGrant(Ledger ledger, ChainId chain, Change.OfCredits grant) {
        ToldBalance told = ledger.read(keyOf(chain, grant.keyId()), BALANCES);
        if (told == null || told.missing() <= 0) {
            return;
        }
        long missing = grant instanceof Change.CreditsAdded added
                ? told.missing() - Math.max(0, added.amount())
                : grant instanceof Change.CreditsSet set ? told.below() - set.amount() : 0;
        ledger.write(keyOf(chain, grant.keyId()), BALANCES, new ToldBalance(told.below(), missing));
    }

    private static ByteWriter keyOf(ChainId chain, Change.QuotaReached reached) {
        ByteWriter key = Ledger.keyOf('Q', chain)
                .text(reached.keyId() == null ? "" : reached.keyId().value());
        reached.limit().writeTo(key);
        return key.varint(reached.percent());
    }

    private static ByteWriter keyOf(ChainId chain, @Nullable KeyId keyId) {
        return new ByteWriter()
                .tag('N')
                .raw(AccountId.of(chain.space(), chain.requireOwner(), keyId).toBytes());
    }
}
