package dev.keyward.registry.client;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Commands that are sent together and so share transactions. A revocation queues behind one wave, so keep it small. */
public final class CommandWave {
    /** The most that a wave should hold. */
    public static final int MAX_COMMANDS = 250;

    private static final Logger LOG = LoggerFactory.getLogger(CommandWave.class);

    private record Entry(ChainId chain, Actor actor, String requestId, Action action, Runnable onAccepted) {}

    private final List<Entry> entries = new ArrayList<>();

    /** Adds what Keyward does by itself. */
    public void add(ChainId chain, Action action, Runnable onAccepted) {
        add(chain, Actor.SYSTEM, "req_" + Base32.random(20), action, onAccepted);
    }

    public void add(ChainId chain, Actor actor, String requestId, Action action, Runnable onAccepted) {
        entries.add(new Entry(chain, actor, requestId, action, onAccepted));
    }

    /** Sends all, waits for the replies, and says whether every one was accepted. Any other may yet take effect. */
    public boolean send(CommandClient commands) throws InterruptedException {
        List<CommandClient.Sent> sent = new ArrayList<>();
        Instant began = Instant.now();
        int accepted = 0;
        try {
            try {
                for (Entry entry : entries) {
                    sent.add(commands.send(
                            entry.chain(),
                            new RequestOrigin(entry.actor(), entry.requestId(), began),
                            null,
                            entry.action()));
                }
            } catch (RefusedException notSent) {
                LOG.debug("A command was not sent: {}", notSent.getMessage());
            }
            for (int i = 0; i < sent.size(); i++) {
                try {
                    var unused = commands.await(sent.get(i)).resultOrThrow();
                    entries.get(i).onAccepted().run();
                    accepted++;
                } catch (RefusedException e) {
                    LOG.debug("A command was not accepted: {}", e.getMessage());
                }
            }
        } finally {
            sent.forEach(commands::abandon);
        }
        return accepted == entries.size();
    }
}
