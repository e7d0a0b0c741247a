package dev.keyward.api.notices;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.registry.rules.SpendingNotices;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Verifier;
import java.util.List;

/** Asks for {@code quota.reached}, as the fleet's verifiers report marks that were passed. */
final class QuotaNotices {
    private final CommandClient commands;
    private final ReadModel reads;
    private final Verifier verifier;

    /** Kept until the registry has decided them all. */
    private List<QuotaPassed> taken = List.of();

    QuotaNotices(CommandClient commands, ReadModel reads, Verifier verifier) {
        this.commands = commands;
        this.reads = reads;
        this.verifier = verifier;
    }

    /** Sends one wave, and says whether more may be due. */
    boolean giveSome() throws InterruptedException {
        if (taken.isEmpty()) {
            taken = verifier.takeQuotasPassed(CommandWave.MAX_COMMANDS);
        }
        if (taken.isEmpty()) {
            return false;
        }
        reads.requireCaughtUp();
        CommandWave wave = new CommandWave();
        for (QuotaPassed passed : taken) {
            ChainId chain = new ChainId(passed.space(), passed.owner());
            Change.QuotaReached reached = new Change.QuotaReached(
                    passed.keyId(), passed.limit(), passed.percent(), passed.window(), passed.used(), passed.resetAt());
            if (isWanted(passed) && SpendingNotices.isNew(reads.ledger(), chain, reached)) {
                wave.add(chain, new Action.NoteQuota(reached), () -> {});
            }
        }
        if (!wave.send(commands)) {
            return false;
        }
        taken = List.of();
        return true;
    }

    /** The mark may have been dropped since. A report about no key of its owner would be refused for ever. */
    private boolean isWanted(QuotaPassed passed) {
        ConfiguredSpace configured = reads.space(passed.space());
        Space.Notices rules = configured == null ? null : configured.space().notices();
        if (rules == null
                || rules.quotaPercents() == null
                || !rules.quotaPercents().contains(passed.percent())) {
            return false;
        }
        Key key = passed.keyId() == null ? null : reads.keys().withId(passed.space(), passed.keyId());
        return passed.keyId() == null || (key != null && key.owner().equals(passed.owner()));
    }
}
