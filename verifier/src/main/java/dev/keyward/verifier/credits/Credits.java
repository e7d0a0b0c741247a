package dev.keyward.verifier.credits;

import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.schemas.credits.AccountId;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.table.TableMemory;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** A verifier's credits: its {@link Balances}, fed with the replica's grants and, from the first on, the fleet's spending. */
public final class Credits implements AutoCloseable {
    private final Balances balances;
    private final CreditSharing sharing;
    private final BooleanSupplier isAnswering;
    private final IntSupplier fleetSize;
    private volatile boolean knowsEnough = true;
    private boolean started;

    public Credits(
            KafkaSettings kafka,
            String run,
            LocalStore replica,
            BooleanSupplier isAnswering,
            IntSupplier fleetSize,
            Consumer<Throwable> onFailure) {
        this.balances = new Balances(TableMemory.limitBytes() / 4, account -> {
            byte[] stored = replica.get(StateCodec.creditsKey(account));
            return stored != null && CreditAccount.CODEC.decode(stored).hasBalance();
        });
        this.sharing = new CreditSharing(kafka, run, balances, onFailure);
        this.isAnswering = isAnswering;
        this.fleetSize = fleetSize;
        byte[] prefix = StateCodec.creditsKey(new byte[0]);
        replica.scan(prefix, prefix, (key, value) -> {
            note(StateCodec.decode(key, value));
            return true;
        });
    }

    public Balances balances() {
        return balances;
    }

    /** Takes the replica's next record. For one thread at a time. */
    public void note(StateRecord record) {
        if (record instanceof StateRecord.OfCredits credits) {
            if (!started) {
                start();
            }
            balances.grant(credits.account());
        }
    }

    /** Whether it can decide checks that spend credits. */
    public boolean isReady() {
        return knowsEnough || sharing.isLoaded();
    }

    /** Throws {@code UNAVAILABLE} unless it {@link #isReady}. */
    public void requireReady() {
        if (!isReady()) {
            throw Balances.stillLoading();
        }
    }

    /** Whether its balances are at most a few seconds old. */
    public boolean isCurrent() {
        return sharing.isLoaded() ? sharing.isInTouch() : knowsEnough;
    }

    /** What the fleet has spent from an account. Throws {@code UNAVAILABLE} unless it {@link #isReady}. */
    public Spent spent(AccountId account) {
        requireReady();
        return balances.spent(account);
    }

    /** Makes the topics of credits, if they are missing. Throws {@code UNAVAILABLE}. */
    public void requireTopics() {
        sharing.requireTopics();
    }

    @Override
    public void close() {
        sharing.close();
    }

    /** A verifier that was answering when the first balance came has missed no spending, so it need not wait to read it. */
    private void start() {
        started = true;
        knowsEnough = isAnswering.getAsBoolean();
        long beganNanos = System.nanoTime();
        sharing.start(() -> !knowsEnough
                ? 0
                : System.nanoTime() - beganNanos < SpendingExchange.CUT_OFF_AFTER.toNanos() ? 1 : fleetSize.getAsInt());
    }
}
