package dev.keyward.registry.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One owner's ledger in memory, with a clock that a test moves. */
final class Given {
    static final ChainId ADA = new ChainId("shop", "ada");
    static final CreationPolicy ANY = new CreationPolicy(100, null, true, null);

    final StoreBatch store = new StoreBatch(key -> null);
    final Ledger ledger = new Ledger(store);
    final List<CommandExecution.Recorded> history = new ArrayList<>();
    Instant now = Instant.parse("2031-05-01T10:00:00Z");
    Actor actor = Actor.SYSTEM;
    private int commands;

    static Given given(Action... earlier) {
        Given given = new Given();
        for (Action action : earlier) {
            assertThat(given.when(action).reply().refusal()).isNull();
        }
        return given;
    }

    static Digest digest(String text) {
        return Digest.of(text.getBytes(UTF_8));
    }

    static ObjectNode json(String text) {
        return Json.read(text.replace('\'', '"').getBytes(UTF_8), ObjectNode.class);
    }

    static KeySettings settings() {
        return new KeySettings(
                "test",
                null,
                List.of("read", "write"),
                true,
                Json.object(),
                null,
                List.of("10.0.0.0/8"),
                Instant.parse("2032-01-01T00:00:00Z"));
    }

    static Action createKey(String id) {
        return createKey(id, ANY);
    }

    static Action createKey(String id, CreationPolicy policy) {
        return new Action.CreateKey(new KeyId(id), digest(id), "kw_" + id, settings(), policy, false, false, null);
    }

    static Action update(String id, String patch) {
        return new Action.UpdateKey(new KeyId(id), json(patch), null, null);
    }

    static Action revoke(String id) {
        return new Action.RevokeKey(new KeyId(id), null, null);
    }

    static Action updateOwner(String patch) {
        return new Action.UpdateOwner(json(patch), null);
    }

    /** The short types of the events, or the code of the refusal. */
    static String outcome(CommandExecution.Outcome outcome) {
        return outcome.reply().refusal() != null
                ? outcome.reply().refusal().code().name()
                : outcome.events().stream()
                        .map(recorded -> recorded.event().type().shortName())
                        .collect(Collectors.joining(" "));
    }

    Given after(Duration time) {
        now = now.plus(time);
        return this;
    }

    CommandExecution.Outcome when(Action action) {
        return when(ADA, action, null, now.plusSeconds(8));
    }

    CommandExecution.Outcome whenLate(Action action) {
        return when(ADA, action, null, now.minusMillis(1));
    }

    CommandExecution.Outcome when(ChainId chain, Action action, Idempotency idempotency, Instant deadline) {
        Command command = new Command("cmd_" + ++commands, chain, actor, "req_1", deadline, idempotency, action);
        CommandExecution.Outcome outcome =
                CommandExecution.run(store, Command.CODEC.decode(Command.CODEC.encode(command)), now);
        history.addAll(outcome.events());
        return outcome;
    }
}
