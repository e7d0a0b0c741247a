package dev.keyward.registry.rules;

import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.credits.Balance;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.webhooks.Webhook;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The path of one command: replay it, or decide it, test its deadline, record its events and keep its answer. */
public final class CommandExecution {
    private static final int EVENT_ID_CHARACTERS = 26;

    /**
     * Kafka forgets the offsets of a group that has been empty for 7 days. Where the topic keeps commands for longer,
     * a registry would then meet those again that it had decided.
     */
    private static final Duration MAX_AGE = Duration.ofDays(6);

    /** An event and the bytes that were hashed. */
    @SuppressWarnings("ArrayRecordComponent") // The bytes are only passed on.
    public record Recorded(Event event, byte[] stored) {}

    /** What must commit together with the writes to the store. */
    public record Outcome(List<Recorded> events, List<StateRecord> state, Reply reply) {}

    private final StoreBatch store;
    private final Ledger ledger;
    private final Command command;
    private final Instant now;
    private final List<Recorded> events = new ArrayList<>();
    private final List<StateRecord> state = new ArrayList<>();

    private CommandExecution(StoreBatch store, Command command, Instant now) {
        this.store = store;
        this.ledger = Ledger.remembering(store);
        this.command = command;
        this.now = now;
    }

    public static Outcome run(StoreBatch store, Command command, Instant now) {
        CommandExecution execution = new CommandExecution(store, command, now);
        Reply reply = execution.reply();
        // Balances first, so that no verifier knows a new key for a moment without its balance.
        execution.state.sort(Comparator.comparing(record -> !(record instanceof StateRecord.OfCredits)));
        boolean repeats = reply.refusal() == null && execution.events.isEmpty();
        return new Outcome(execution.events, repeats ? execution.currentState() : execution.state, reply);
    }

    private Reply reply() {
        Idempotency idempotency = command.idempotency();
        Reply replay = idempotency == null ? null : IdempotencyStore.replay(store, command.chain(), idempotency, now);
        if (replay != null) {
            return replay;
        }
        if (now.minus(MAX_AGE).isAfter(command.deadline())) {
            return lapsed();
        }
        Decision decision = command.action().accept(new Decide(ledger, command.chain(), command.actor(), now));
        if (decision.refusal() != null) {
            return Reply.refused(now, decision.refusal());
        }
        // A key that was idle may have been used since.
        boolean mayWait = onlyNarrows(decision.changes()) && !(command.action() instanceof Action.DisableIdleKey);
        if (now.isAfter(command.deadline()) && !mayWait) {
            return lapsed();
        }
        if (!decision.changes().isEmpty() && !onlyNarrows(decision.changes()) && isFromAKeyOutOfForce()) {
            return Reply.refused(
                    now,
                    Refusal.of(
                            ErrorCode.UNAUTHORIZED,
                            "The managing key was revoked or disabled, or expired, while the request was under way. Nothing was done."));
        }
        decision.changes().forEach(change -> append(command.chain(), change));
        Result result = result(decision.changes());
        if (idempotency != null) {
            IdempotencyStore.keep(store, command.chain(), idempotency, result, now);
        }
        return Reply.accepted(now, result);
    }

    /**
     * The state records of the key or owner that a command left as it was. They are written again, so that repeating a
     * revocation mends a transaction that the broker tore (KAFKA-21349).
     */
    private List<StateRecord> currentState() {
        ChainId chain = command.chain();
        Action action = command.action();
        if (action instanceof Action.OfKey ofKey) {
            Key key = ledger.key(chain.space(), ofKey.keyId());
            return key != null && key.owner().equals(chain.owner()) ? StateRecord.OfSecret.of(key) : List.of();
        }
        if (action instanceof Action.ChangeCredits credits) {
            CreditAccount account = ledger.credits(chain, credits.keyId());
            return account.version() > 0 ? List.of(new StateRecord.OfCredits(account)) : List.of();
        }
        if (action instanceof Action.RevokeOwnerKeys || action instanceof Action.UpdateOwner) {
            Owner owner = ledger.owner(chain);
            boolean hasRecord = owner.generation() > 0 || owner.version() > 0;
            return hasRecord ? List.of(new StateRecord.OfOwner(owner)) : List.of();
        }
        return List.of();
    }

    private Reply lapsed() {
        return Reply.refused(
                now,
                Refusal.of(
                        ErrorCode.UNAVAILABLE,
                        "The registry came to the request after its deadline, and did nothing. Retry."));
    }

    /**
     * A managing key lies in the chain that it writes to. Asking again here leaves no moment at which a stolen one can
     * make a successor that outlives the revocation of all its owner's keys.
     */
    private boolean isFromAKeyOutOfForce() {
        if (command.actor().kind() != Actor.Kind.KEY) {
            return false;
        }
        Key key = ledger.key(command.chain().space(), new KeyId(command.actor().id()));
        return key == null || key.statusAt(now) != KeyStatus.ACTIVE;
    }

    private boolean onlyNarrows(List<Change> changes) {
        return !changes.isEmpty() && changes.stream().allMatch(change -> NarrowingChanges.test(change, ledger));
    }

    private Result result(List<Change> changes) {
        Action action = command.action();
        ChainId chain = command.chain();
        if (action instanceof Action.ClaimDigests wanted) {
            return new Result.ClaimsResult(wanted.claims().stream()
                    .map(claim -> DigestClaims.take(store, chain.space(), claim))
                    .toList());
        }
        if (action instanceof Action.OfWebhook ofWebhook) {
            Webhook webhook = ledger.webhook(chain.space(), ofWebhook.webhookId());
            return webhook == null ? new Result.NoResult() : new Result.WebhookResult(webhook);
        }
        if (action instanceof Action.ImportKeys keys) {
            return new Result.ImportResult(
                    keys.rows().stream().map(this::importRow).toList());
        }
        if (chain.owner() == null) {
            ConfiguredSpace space = ledger.space(chain.space());
            return space == null ? new Result.NoResult() : new Result.SpaceResult(space);
        }
        if (action instanceof Action.ChangeCredits credits) {
            return new Result.CreditsResult(
                    new Balance(ledger.credits(chain, credits.keyId()).balanceAfter(credits.spent())));
        }
        long liveKeys = ledger.head(chain).liveKeys();
        if (action instanceof Action.OfKey ofKey) {
            return new Result.KeyResult(requireNonNull(ledger.key(chain.space(), ofKey.keyId())), liveKeys);
        }
        long revoked = !changes.isEmpty() && changes.get(0) instanceof Change.OwnerKeysRevoked all ? all.count() : 0;
        return new Result.OwnerResult(ledger.owner(chain), liveKeys, revoked);
    }

    private ImportRow.Outcome importRow(ImportRow row) {
        String space = command.chain().space();
        ImportRow.Outcome outcome = ImportRule.decide(
                ledger, space, row, ledger.key(space, row.key().keyId()));
        if (outcome == ImportRow.Outcome.IMPORTED) {
            append(new ChainId(space, row.owner()), row.key());
            if (row.credits() != null) {
                append(
                        new ChainId(space, row.owner()),
                        new Change.CreditsSet(row.key().keyId(), row.credits()));
            }
        }
        return outcome;
    }

    private void append(ChainId chain, Change change) {
        ChainHead head = ledger.head(chain);
        long sequence = head.sequence() + 1;
        byte[] origin =
                Ledger.keyOf('E', chain).varint(sequence).text(command.id()).toBytes();
        String id = "evt_" + Base32.encode(Digest.of(origin).toBytes()).substring(0, EVENT_ID_CHARACTERS);
        Instant time = now.isBefore(head.time()) ? head.time() : now;
        Event event = new Event(id, chain, sequence, head.hash(), time, command.actor(), command.requestId(), change);
        byte[] stored = EventCodec.encode(event);
        state.addAll(Evolve.apply(ledger, event, stored));
        events.add(new Recorded(event, stored));
    }
}
