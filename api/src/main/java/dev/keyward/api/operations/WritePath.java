package dev.keyward.api.operations;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.access.Sealer;
import dev.keyward.api.calls.Call;
import dev.keyward.api.calls.IdempotencyKey;
import dev.keyward.api.metrics.WriteMetrics;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.client.Decided;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.verifier.fleet.Fleet;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The path of a write on an api node: make the command, have it decided, and wait for the fleet. */
final class WritePath {

    /** The parts of an answer that only this node knew. They are sealed, and kept for a repeat. */
    record Kept(@Nullable String secret, @Nullable Instant lastUsedAt) {
        static final Kept NOTHING = new Kept(null, null);

        @Override
        public String toString() {
            return "Kept[hidden]";
        }
    }

    /** What a write came to. For a repeat, all but {@code propagation} is the first request's. */
    record Written(Result result, Instant time, Kept kept, Propagation propagation, List<String> warnings) {
        /** The result, of the kind that the action leaves. */
        <R extends Result> R result(Class<R> kind) {
            return kind.cast(result);
        }

        /** The write's answer, which says nothing of warnings if there are none. */
        <T> Confirmed<T> answer(T value) {
            return new Confirmed<>(value, propagation, warnings.isEmpty() ? null : warnings);
        }
    }

    private static final JsonCodec<Kept> KEPT = new JsonCodec<>(Kept.class);

    private final CommandClient commands;
    private final Fleet fleet;
    private final FormatUpgrade upgrade;
    private final Sealer sealer;
    private final WriteMetrics metrics;

    WritePath(CommandClient commands, Fleet fleet, FormatUpgrade upgrade, Sealer sealer, WriteMetrics metrics) {
        this.upgrade = upgrade;
        this.commands = commands;
        this.fleet = fleet;
        this.sealer = sealer;
        this.metrics = metrics;
    }

    /**
     * Writes under the call's idempotency key, if it has one.
     *
     * @param action validates the request. If that fails for a repeat, whose expiry may have passed or whose space may
     *     have changed, the first answer is still given
     */
    Written write(Call<?> call, ChainId chain, Kept kept, Supplier<Action> action) throws InterruptedException {
        IdempotencyKey key = call.idempotencyKey().get();
        if (key == null) {
            return write(call.origin(), chain, action.get(), kept);
        }

        List<String> context =
                List.of("kept-answer", chain.source(), key.fingerprint().toHex());
        Idempotency idempotency =
                new Idempotency(key.key(), key.fingerprint(), sealer.seal(KEPT.encode(kept), context));
        Action asked = orRecall(action);
        List<String> warnings = raiseLevelFor(asked, call.origin());
        Decided decided = execute(chain, call.origin(), idempotency, asked);
        Reply reply = decided.reply();
        if (!reply.replayed()) {
            return confirmed(decided, kept, warnings);
        }
        byte[] first = sealer.open(requireNonNullElse(reply.sealed(), ""), context)
                .orElseThrow(
                        () -> new RefusedException(
                                ErrorCode.CONFLICT,
                                "The request was carried out before, but its answer was sealed under another KEYWARD_SEALING_KEY. If it held a secret, rotate the key."));
        call.notes().markReplayed();
        return confirmed(decided, KEPT.decode(first), warnings);
    }

    /** Writes what is safe to repeat as it is. */
    Written write(RequestOrigin origin, ChainId chain, Action action) throws InterruptedException {
        return write(origin, chain, action, Kept.NOTHING);
    }

    /** Sends commands that are safe to repeat, and says whether all were accepted. It waits for no verifier. */
    boolean send(CommandWave wave) throws InterruptedException {
        return wave.send(commands);
    }

    /** Waits for the fleet to have all that has been committed, as after an import. */
    Propagation confirmAll(RequestOrigin origin) throws InterruptedException {
        return metrics.confirmation(() -> fleet.confirm(commands.endOfState(origin)));
    }

    /** How the fleet stands, for the answer to a dry run. No command is sent. */
    Propagation confirmWatermarks() throws InterruptedException {
        return metrics.confirmation(fleet::confirmWatermarks);
    }

    private Written write(RequestOrigin origin, ChainId chain, Action action, Kept kept) throws InterruptedException {
        List<String> warnings = raiseLevelFor(action, origin);
        return confirmed(execute(chain, origin, null, action), kept, warnings);
    }

    /** No record is newer than the command that it comes of, so this holds back all that an older node cannot read. */
    List<String> raiseLevelFor(Action action, RequestOrigin origin) throws InterruptedException {
        int needed = action.formatVersion();
        return needed > FormatLevel.FIRST && upgrade.raiseTo(needed, origin)
                ? List.of(FormatUpgrade.warning(needed))
                : List.of();
    }

    private Decided execute(ChainId chain, RequestOrigin origin, @Nullable Idempotency idempotency, Action action)
            throws InterruptedException {
        return metrics.command(() -> commands.write(chain, origin, idempotency, action));
    }

    /** Replays and writes that changed nothing wait too: their callers rely on the state being in force. */
    private Written confirmed(Decided decided, Kept kept, List<String> warnings) throws InterruptedException {
        Reply reply = decided.reply();
        Refusal refusal = reply.refusal();
        if (refusal != null && !warnings.isEmpty()) {
            // A raise stands, though the write that asked for it is refused.
            String message = refusal.message() + " " + String.join(" ", warnings);
            throw new Refusal(refusal.code(), message, refusal.field(), refusal.retryAfterSeconds()).exception();
        }
        return new Written(
                reply.resultOrThrow(),
                reply.time(),
                kept,
                metrics.confirmation(() -> fleet.confirm(decided.statePosition())),
                warnings);
    }

    private static Action orRecall(Supplier<Action> action) {
        try {
            return action.get();
        } catch (RefusedException e) {
            return new Action.Recall(e.refusal());
        }
    }
}
