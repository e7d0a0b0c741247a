package dev.keyward.verifier.credits;

import dev.keyward.schemas.credits.AccountId;
import org.jspecify.annotations.Nullable;

/** Hears of each grant, and of spending once it is stored in Kafka. It is called on readers' threads, and must not block. */
public interface BalanceListener {
    /** {@code balance} is null once it is removed. Two calls about one account may overtake each other. */
    void changed(AccountId account, @Nullable Long balance);
}
