package dev.keyward.verifier.credits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.credits.SpendingReport;
import dev.keyward.schemas.errors.RefusedException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PayerTest {
    private final Balances balances = new Balances(128 * 1024, account -> false);
    private final CreditAccount first =
            CreditAccount.untouched("s", "ada", null).added(1_000, 1);
    private final byte[] id = first.id().toBytes();

    @Test
    void spendingThatOvertakesASetBringsNoSpentCreditsBack() {
        List<Long> told = new ArrayList<>();
        balances.shareBy(() -> 1);
        balances.listen((account, balance) -> told.add(balance));
        balances.grant(first);
        balances.learn(new SpendingReport.Charge(id, first.epoch(), 1_000), 0, false);
        assertThat(balance()).isZero();

        CreditAccount second = first.setTo(10L, 2);
        balances.learn(new SpendingReport.Charge(id, second.epoch(), 1), 1, false);
        assertThatThrownBy(this::balance).isInstanceOf(RefusedException.class);

        balances.grant(second);
        assertThat(balance()).isEqualTo(9);
        assertThat(told).containsExactly(1_000L, 0L, 9L);
    }

    private long balance() {
        Payer payer = balances.payer().owner(new byte[0], id, 0, id.length);
        payer.look();
        return payer.lowest();
    }
}
