package dev.keyward.api.notices;

import static java.util.Objects.requireNonNull;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.registry.rules.SpendingNotices;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.credits.Credits;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Asks for {@code credits.low}. The verifier says which balances change. What it cannot have said is found by one pass
 * over a space's accounts: when this node starts, when the mark changes, and when too many balances fell at once.
 */
final class CreditNotices {
    private static final int MAX_FALLEN = 50_000;

    /** A pass over a space's accounts that has come as far as {@code last}. */
    private record Pass(@Nullable AccountId last) {}

    private final CommandClient commands;
    private final ReadModel reads;
    private final Credits credits;
    private final Set<AccountId> fallen = ConcurrentHashMap.newKeySet();
    private final Set<String> overflowed = ConcurrentHashMap.newKeySet();
    private final Map<String, Pass> passes = new HashMap<>();
    private final Set<AccountId> taken = new HashSet<>();
    private volatile Map<String, Long> marks = Map.of();

    CreditNotices(CommandClient commands, ReadModel reads, Credits credits) {
        this.commands = commands;
        this.reads = reads;
        this.credits = credits;
        credits.balances().listen(this::changed);
    }

    /** Sends one wave, and says whether more may be due. */
    boolean giveSome(List<Space> spaces) throws InterruptedException {
        follow(spaces);
        if ((taken.isEmpty() && fallen.isEmpty() && passes.isEmpty()) || !credits.isReady()) {
            return false;
        }
        for (Iterator<AccountId> next = fallen.iterator(); next.hasNext() && room() > 0; next.remove()) {
            taken.add(next.next());
        }
        // The verifier may have had a grant before the read model.
        reads.requireCaughtUp();
        List.copyOf(passes.keySet()).forEach(this::advancePass);
        CommandWave wave = new CommandWave();
        taken.forEach(account -> consider(account, wave));
        if (!wave.send(commands)) {
            return false;
        }
        boolean wasFull = room() == 0;
        taken.clear();
        return wasFull;
    }

    private void changed(AccountId account, @Nullable Long balance) {
        Long mark = marks.get(account.space());
        if (mark == null || balance == null || balance >= mark) {
            return;
        }
        if (fallen.size() < MAX_FALLEN) {
            fallen.add(account);
        } else {
            overflowed.add(account.space());
        }
    }

    private void follow(List<Space> spaces) {
        Map<String, Long> wanted = new HashMap<>();
        for (Space space : spaces) {
            Long mark = space.notices() == null ? null : space.notices().creditsBelow();
            if (mark != null) {
                wanted.put(space.id(), mark);
                // A pass that is under way ends first, so that a lasting flood cannot keep it from its last accounts.
                if (!mark.equals(marks.get(space.id()))
                        || (!passes.containsKey(space.id()) && overflowed.remove(space.id()))) {
                    passes.put(space.id(), new Pass(null));
                }
            }
        }
        marks = wanted;
        passes.keySet().retainAll(wanted.keySet());
    }

    private void advancePass(String space) {
        int most = room();
        if (most == 0) {
            return;
        }
        List<AccountId> accounts =
                reads.owners().accounts(space, requireNonNull(passes.get(space)).last(), most);
        taken.addAll(accounts);
        if (accounts.size() < most) {
            passes.remove(space);
        } else {
            passes.put(space, new Pass(accounts.get(most - 1)));
        }
    }

    private void consider(AccountId account, CommandWave wave) {
        Long mark = marks.get(account.space());
        Key key = account.isOfKey() ? reads.keys().withId(account.space(), new KeyId(account.name())) : null;
        if (mark == null || (account.isOfKey() && key == null)) {
            return;
        }
        Spent spent;
        try {
            spent = credits.spent(account);
        } catch (RefusedException noRoomForIt) {
            // The verifier has logged that, and the account must not hold up the others.
            return;
        }
        ChainId chain = new ChainId(account.space(), key == null ? account.name() : key.owner());
        Action.NoteLowCredits note = new Action.NoteLowCredits(key == null ? null : key.id(), spent, mark);
        if (SpendingNotices.due(reads.ledger(), chain, note) != null) {
            wave.add(chain, note, () -> {});
        }
    }

    private int room() {
        return CommandWave.MAX_COMMANDS - taken.size();
    }
}
