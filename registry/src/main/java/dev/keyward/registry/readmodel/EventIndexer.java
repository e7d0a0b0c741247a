package dev.keyward.registry.readmodel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.registry.rules.Evolve;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Folds events into a {@link Ledger} and the indexes of {@link IndexLayout}. It also keeps the spaces in memory. */
final class EventIndexer implements Follower.Fold {
    private final Map<String, ConfiguredSpace> spaces = new ConcurrentHashMap<>();
    private final List<ConfiguredSpace> spacesInBatch = new ArrayList<>();
    private final WebhookIndex webhooks = new WebhookIndex();
    private final DueKeys due;

    EventIndexer(LocalStore store) {
        this.due = new DueKeys(store);
        Ledger ledger = new Ledger(new StoreBatch(store::get));
        byte[] prefix = IndexLayout.spaces().toBytes();
        store.scan(prefix, prefix, (key, nothing) -> {
            String id = new String(IndexLayout.after(prefix, key), UTF_8);
            spaces.put(id, requireNonNull(ledger.space(id)));
            webhooks.load(id, ledger);
            return true;
        });
    }

    WebhookIndex webhooks() {
        return webhooks;
    }

    Map<String, ConfiguredSpace> spaces() {
        return spaces;
    }

    DueKeys due() {
        return due;
    }

    @Override
    public void apply(ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        Event event = EventCodec.decode(record.value());
        Ledger ledger = Ledger.remembering(batch);
        evolveAndCount(ledger, event, record.value(), batch);
        indexEvent(event, record, batch);
        webhooks.apply(event, ledger);
        indexTime(event.time().toEpochMilli(), record, batch);
        String space = event.chain().space();
        String owner = event.chain().owner();
        if (event.change() instanceof Change.SpaceConfigured configured) {
            DueKeys.indexRule(configured.file(), event.time(), batch);
            batch.put(IndexLayout.spaces().raw(space.getBytes(UTF_8)).toBytes(), IndexLayout.NOTHING);
            spacesInBatch.add(requireNonNull(ledger.space(space)));
        } else if (owner != null && event.sequence() == 1) {
            batch.put(IndexLayout.owners(space).raw(owner.getBytes(UTF_8)).toBytes(), IndexLayout.NOTHING);
        }
        if (event.change() instanceof Change.OwnerUpdated updated) {
            indexPlan(event.chain(), updated, batch);
        }
        if (event.change() instanceof Change.OfKey change) {
            indexKey(requireNonNull(ledger.key(space, change.keyId())), event, batch);
        }
    }

    @Override
    public void applied(Offsets reached) {
        spacesInBatch.forEach(configured -> spaces.put(configured.space().id(), configured));
        spacesInBatch.clear();
        webhooks.applied();
        due.applied();
    }

    /** The totals move by the difference between what the ledger held before the event and after it. */
    private static void evolveAndCount(Ledger ledger, Event event, byte[] stored, StoreBatch batch) {
        String space = event.chain().space();
        Change change = event.change();
        boolean isNew = change instanceof Change.KeyCreated || change instanceof Change.KeyImported;
        Key before = !isNew && change instanceof Change.OfKey ofKey ? ledger.key(space, ofKey.keyId()) : null;
        long liveBefore = ledger.head(event.chain()).liveKeys();
        Evolve.apply(ledger, event, stored);
        SpaceTotals totals = new SpaceTotals(batch, space);
        if (event.chain().owner() != null && event.sequence() == 1) {
            totals.ownerAdded();
        }
        if (change instanceof Change.OfKey ofKey) {
            totals.keyChanged(before, requireNonNull(ledger.key(space, ofKey.keyId())));
        } else if (change instanceof Change.OwnerKeysRevoked) {
            totals.allRevoked(event.chain().requireOwner(), liveBefore);
        }
    }

    private static void indexEvent(Event event, ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        String space = event.chain().space();
        byte[] time = new ByteWriter().fixed(event.time().toEpochMilli()).toBytes();
        batch.put(
                IndexLayout.events(space, record.partition())
                        .fixed(record.offset())
                        .toBytes(),
                new ByteWriter().raw(time).raw(record.value()).toBytes());
        BiConsumer<IndexLayout.Facet, String> index = (facet, value) -> batch.put(
                IndexLayout.index(space, facet, value, record.partition())
                        .fixed(record.offset())
                        .toBytes(),
                time);
        index.accept(IndexLayout.Facet.TYPE, event.type().shortName());
        index.accept(IndexLayout.Facet.ACTOR, event.actor().id());
        index.accept(IndexLayout.Facet.ACTOR_KIND, event.actor().kind().label());
        if (event.actor().via() != null) {
            index.accept(IndexLayout.Facet.VIA, event.actor().via().id());
        }
        if (event.chain().owner() != null) {
            index.accept(IndexLayout.Facet.OWNER, event.chain().owner());
        }
        if (event.change() instanceof Change.OfKey change) {
            index.accept(IndexLayout.Facet.KEY, change.keyId().value());
        } else if (event.change() instanceof Change.OfCredits credits && credits.keyId() != null) {
            index.accept(IndexLayout.Facet.KEY, credits.keyId().value());
        } else if (event.change() instanceof Change.QuotaReached quota && quota.keyId() != null) {
            index.accept(IndexLayout.Facet.KEY, quota.keyId().value());
        } else if (event.change() instanceof Change.OwnerKeysRevoked) {
            index.accept(
                    IndexLayout.Facet.SWEEP, IndexLayout.sweep(event.chain().requireOwner(), event.sequence()));
        }
    }

    private static void indexPlan(ChainId chain, Change.OwnerUpdated updated, StoreBatch batch) {
        byte[] owner = chain.requireOwner().getBytes(UTF_8);
        String before = updated.previous().path(OwnerField.PLAN.json()).textValue();
        String after = updated.changes().path(OwnerField.PLAN.json()).textValue();
        if (before != null) {
            batch.delete(IndexLayout.members(chain.space(), before).raw(owner).toBytes());
        }
        if (after != null) {
            batch.put(IndexLayout.members(chain.space(), after).raw(owner).toBytes(), IndexLayout.NOTHING);
        }
    }

    private static void indexTime(long millis, ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        byte[] key = IndexLayout.progress(record.partition());
        PartitionTimes before = PartitionTimes.decode(batch.get(key));
        if (millis / 1000 > before.latestMillis() / 1000) {
            batch.put(
                    IndexLayout.seconds(record.partition()).fixed(millis / 1000).toBytes(),
                    new ByteWriter().varint(record.offset()).toBytes());
        }
        batch.put(key, before.after(millis).encode());
    }

    private void indexKey(Key key, Event event, StoreBatch batch) {
        Change change = event.change();
        byte[] id = key.id().value().getBytes(UTF_8);
        byte[] listed = IndexLayout.keyInList(key, null);
        boolean arrives = change instanceof Change.KeyCreated || change instanceof Change.KeyImported;
        boolean isEnabled = change instanceof Change.KeyUpdated update
                && update.changes().path("enabled").asBoolean();
        Instant switchedOnAt = arrives || isEnabled
                ? event.time()
                : KeySummary.decode(requireNonNull(batch.get(listed))).switchedOnAt();
        byte[] summary = KeySummary.encode(key, switchedOnAt);
        batch.put(listed, summary);
        batch.put(IndexLayout.keyInList(key, key.owner()), summary);
        boolean hasNewExpiry =
                change instanceof Change.KeyUpdated update && update.changes().has("expiresAt");
        if (arrives || hasNewExpiry) {
            due.indexExpiry(key, event, batch);
        }
        // An expired key has lost its reminder, and a later expiry brings it back into use.
        if (arrives || isEnabled || hasNewExpiry) {
            due.indexIdleness(key, switchedOnAt, event, batch);
        }
        batch.put(IndexLayout.digest(key.space(), key.digest()), id);
        if (change instanceof Change.KeyImported imported && imported.lastUsedAt() != null) {
            batch.put(IndexLayout.importedUse(key.space(), key.id()), IndexLayout.time(imported.lastUsedAt()));
        }
    }
}
