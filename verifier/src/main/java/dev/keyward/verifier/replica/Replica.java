package dev.keyward.verifier.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.tokens.TokenCodec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The {@code state} topic in RocksDB, behind a cache that is never stale.
 *
 * <p>The secrets and owners of a batch leave the cache before it is stored, and stay out until it is, so no check joins
 * a new one with an old one. Only then is its position announced. The {@link RecordCache} refuses what a load that was
 * under way has read.
 */
public final class Replica implements Follower.Fold {
    /**
     * The store's keys and values are those of the topic, and so of any level that this build reads. An earlier build
     * must not go on from these files: it would be past the record that raised the level, and never halt.
     */
    public static final int LAYOUT = FormatLevel.NEWEST;

    private final Consumer<Offsets> onApplied;
    private final Runnable onWithdrawn;
    private final Map<String, SpacePolicy> spaces = new ConcurrentHashMap<>();
    private final Map<String, List<TokenCodec>> signingKeys = new ConcurrentHashMap<>();
    private final CachedRecords records;
    private final List<StateRecord> inBatch = new ArrayList<>();
    private volatile @Nullable InstallationLevel level;
    private BiConsumer<StateRecord, StoreBatch> observer = (record, batch) -> {};

    /**
     * Opens a replica.
     *
     * @param onApplied called when checks see all below the given offsets
     * @param onWithdrawn called before it goes back to earlier offsets. It must end answering
     */
    public Replica(LocalStore store, long cacheBytes, Consumer<Offsets> onApplied, Runnable onWithdrawn) {
        this.onWithdrawn = onWithdrawn;
        this.onApplied = onApplied;
        this.records = new CachedRecords(store, cacheBytes);
        for (byte[] prefix :
                List.of(StateCodec.levelKey(), StateCodec.spaceKeyPrefix(), StateCodec.signingKeysPrefix())) {
            store.scan(prefix, prefix, (key, value) -> {
                show(StateCodec.decode(key, value));
                return true;
            });
        }
    }

    /** Null at the first level. */
    public @Nullable InstallationLevel level() {
        return level;
    }

    public @Nullable SpacePolicy space(String id) {
        return spaces.get(id);
    }

    public Collection<SpacePolicy> spaces() {
        return Collections.unmodifiableCollection(spaces.values());
    }

    /** The current one first; none until the space's file has had {@code tokens}. */
    public List<TokenCodec> signingKeys(String space) {
        return signingKeys.getOrDefault(space, List.of());
    }

    public @Nullable KnownKey key(SpacePolicy policy, Digest digest) {
        return records.key(policy, digest);
    }

    /** The limits that an owner's keys and logins share. */
    public OwnerAllowance allowanceOf(SpacePolicy policy, String owner) {
        byte[] name = owner.getBytes(UTF_8);
        return new OwnerAllowance(policy, records.owner(policy, name, 0, name.length), name, 0, name.length);
    }

    /** Tells of each record before it is stored, and so before any check sees it. To be called before following begins. */
    public void observe(BiConsumer<StateRecord, StoreBatch> next) {
        observer = observer.andThen(next);
    }

    public Preloader newPreloader() {
        return new Preloader(records);
    }

    /** A record that cannot be read throws, and so stops the verifier: it may be a revocation. */
    @Override
    public void apply(ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        StateRecord decoded = StateCodec.decode(record.key(), record.value());
        if (decoded instanceof StateRecord.OfSecret || decoded instanceof StateRecord.OfOwner) {
            records.suspend(decoded);
        }
        observer.accept(decoded, batch);
        if (!(decoded instanceof StateRecord.OfCredits)) {
            inBatch.add(decoded);
        }
        batch.put(record.key(), record.value());
    }

    @Override
    public void applied(Offsets reached) {
        inBatch.forEach(this::show);
        inBatch.clear();
        onApplied.accept(reached);
    }

    /**
     * The batch that failed stays, for the next {@link #applied}, since the files may have it and it would then not come
     * again.
     */
    @Override
    public void withdrawn() {
        onWithdrawn.run();
        records.cache.invalidateAll();
    }

    private void show(StateRecord record) {
        if (record instanceof StateRecord.OfInstallation installation) {
            level = installation.level();
        } else if (record instanceof StateRecord.OfSigningKeys signing) {
            signingKeys.put(
                    signing.space(),
                    signing.keys().all().stream().map(TokenCodec::new).toList());
        } else if (record instanceof StateRecord.OfSpace changed) {
            spaces.put(changed.space().id(), new SpacePolicy(changed.space()));
        } else {
            records.invalidate(record);
        }
    }
}
