package dev.keyward.registry.rules;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.KeyId;

/** The rules of a change to a balance. */
final class CreditRules {
    private CreditRules() {}

    static Decision decide(CreditAccount account, Action.ChangeCredits action) {
        Long add = action.add();
        if (add != null) {
            return add(account, add);
        }
        if (action.set() != null) {
            return Decision.accept(new Change.CreditsSet(account.keyId(), action.set()));
        }
        return account.hasBalance() ? Decision.accept(new Change.CreditsRemoved(account.keyId())) : Decision.accept();
    }

    /** Whether a key with a balance of its own asks. A key that it made would spend past that. */
    static boolean isMeteredKey(Ledger ledger, ChainId chain, Actor actor) {
        return actor.kind() == Actor.Kind.KEY
                && ledger.credits(chain, new KeyId(actor.id())).hasBalance();
    }

    private static Decision add(CreditAccount account, long amount) {
        long granted = requireNonNullElse(account.granted(), 0L);
        if (amount > CreditAccount.MAX_AMOUNT - granted || amount < -CreditAccount.MAX_AMOUNT - granted) {
            return Decision.refuse(Refusal.invalid(
                    "add",
                    "would take the sum of grants since the last 'set' beyond " + CreditAccount.MAX_AMOUNT
                            + ", above or below zero. Send a smaller amount, or 'set' the balance."));
        }
        return amount == 0 && account.hasBalance()
                ? Decision.accept()
                : Decision.accept(new Change.CreditsAdded(account.keyId(), amount));
    }
}
