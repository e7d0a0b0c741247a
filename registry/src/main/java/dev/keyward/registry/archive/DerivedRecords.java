package dev.keyward.registry.archive;

import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.registry.rules.DigestClaims;
import dev.keyward.registry.rules.Evolve;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.commands.DigestClaim;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.webhooks.Webhook;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The records that a registry would have left in its compacted topics, made by the registry's own {@link Evolve}. They
 * are all worked out on local disk before any is sent, so a history that cannot be folded changes no cluster.
 *
 * <p>Scratch keys are {@code 'D' topic partition(4) key}.
 */
final class DerivedRecords {
    private static final int TAG = 'D';
    private static final int PREFIX_BYTES = 2 + Integer.BYTES;
    private static final List<Topic> TOPICS = List.of(Topic.values());

    private final ScratchStore scratch;
    private final int partitions;
    private final Map<String, List<Webhook>> webhooks = new TreeMap<>();

    DerivedRecords(ScratchStore scratch, int partitions) {
        this.scratch = scratch;
        this.partitions = partitions;
    }

    /** Takes the next event of its chain. Throws {@link UnreadableRecordException}. */
    void fold(byte[] stored) {
        Event event = EventCodec.decode(stored);
        ChainId chain = event.chain();
        inLedgerOf(
                chain,
                writes -> Evolve.apply(new Ledger(writes), event, stored)
                        .forEach(state -> put(
                                Topic.STATE,
                                chain.partition(partitions),
                                StateCodec.key(state),
                                StateCodec.value(state))));
        if (event.change() instanceof Change.OfWebhook) {
            inLedgerOf(chain, writes -> webhooks.put(chain.space(), new Ledger(writes).webhooks(chain.space())));
        }
        if (event.change() instanceof Change.KeyImported imported) {
            inLedgerOf(
                    ChainId.ofSpace(chain.space()),
                    writes -> DigestClaims.take(
                            writes,
                            chain.space(),
                            new DigestClaim(imported.digest(), chain.requireOwner(), imported.keyId())));
        }
    }

    /** The webhooks that the events so far leave. */
    List<Webhook> webhooks() {
        return webhooks.values().stream().flatMap(List::stream).toList();
    }

    /** A null value takes the record back. */
    void put(Topic topic, int partition, byte[] key, byte @Nullable [] value) {
        scratch.put(keyOf(topic, partition, key), value);
    }

    void sendTo(TopicLoader loader) {
        scratch.forEach(
                TAG,
                (key, value) -> loader.send(
                        TOPICS.get(key[1]),
                        ByteBuffer.wrap(key).getInt(2),
                        Arrays.copyOfRange(key, PREFIX_BYTES, key.length),
                        value));
    }

    private void inLedgerOf(ChainId chain, Consumer<StoreBatch> work) {
        int partition = chain.partition(partitions);
        StoreBatch writes = new StoreBatch(key -> scratch.get(keyOf(Topic.LEDGER_CHANGELOG, partition, key)));
        work.accept(writes);
        writes.forEach((key, value) -> put(Topic.LEDGER_CHANGELOG, partition, key, value));
    }

    private static byte[] keyOf(Topic topic, int partition, byte[] key) {
        return ByteBuffer.allocate(PREFIX_BYTES + key.length)
                .put((byte) TAG)
                .put((byte) TOPICS.indexOf(topic))
                .putInt(partition)
                .put(key)
                .array();
    }
}
