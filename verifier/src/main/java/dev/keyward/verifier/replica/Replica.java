package dev.keyward.verifier.replica;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.follow.Follower;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The {@code state} topic in RocksDB, behind a cache that is never stale.
 *
 * <p>A batch is stored, then whatever it touches is invalidated, and only then is its position announced. A secret's
 * entry is removed, and the cache refuses what a load that was under way has read. A space or an owner has
 * too many entries for that, so each entry names the policy and the owner's stamp that it was made from, and is made
 * again when either has moved. Unknown secrets are not cached: a bloom filter answers for them, and a flood of them
 * evicts nothing.
 */
public final class Replica implements Follower.Fold {
    /**
     * The store's keys and values are those of the topic, and so of any level that this build reads. An earlier build
     * must not go on from these files: it would be past the record that raised the level, and never halt.
     */
    public static final int LAYOUT = FormatLevel.NEWEST;

    private static final int STAMPS = 4096;

    private final LocalStore store;
    private final Consumer<Offsets> onApplied;
    private final Runnable onWithdrawn;
    private final Map<String, SpacePolicy> spaces = new ConcurrentHashMap<>();
    private final KeyCache keys;
    private final AtomicLongArray ownerStamps = new AtomicLongArray(STAMPS);
    private final List<StateRecord> inBatch = new ArrayList<>();
    private volatile @Nullable InstallationLevel level;

    /**
     * Opens a replica.
     *
     * @param onApplied called when checks see all below the given offsets
     * @param onWithdrawn called before it goes back to earlier offsets. It must end answering
     */
    public Replica(LocalStore store, long cacheBytes, Consumer<Offsets> onApplied, Runnable onWithdrawn) {
        this.onWithdrawn = onWithdrawn;
        this.store = store;
        this.onApplied = onApplied;
        this.keys = new KeyCache(cacheBytes);
        for (byte[] prefix : List.of(StateCodec.levelKey(), StateCodec.spaceKeyPrefix())) {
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

    public @Nullable KnownKey key(SpacePolicy policy, Secret secret) {
        // Kept from escaping, so that a hit does not allocate it.
        Digest digest = secret.digest();
        KnownKey key = keys.get(policy, digest.first(), digest.second(), digest.third(), digest.fourth());
        if (key != null && key.ownerStamp() == ownerStamps.get(stampOf(key.ownerHash()))) {
            return key;
        }
        return load(policy, new Digest(digest.first(), digest.second(), digest.third(), digest.fourth()));
    }

    public Owner owner(String space, String name) {
        byte[] key = StateCodec.ownerKey(space, name);
        byte[] value = store.get(key);
        return value == null
                ? Owner.untouched(space, name)
                : ((StateRecord.OfOwner) StateCodec.decode(key, value)).owner();
    }

    /** A record that cannot be read throws, and so stops the verifier: it may be a revocation. */
    @Override
    public void apply(ConsumerRecord<byte[], byte[]> record, StoreBatch batch) {
        inBatch.add(StateCodec.decode(record.key(), record.value()));
        batch.put(record.key(), record.value());
    }

    @Override
    public void applied(Offsets reached) {
        inBatch.forEach(this::show);
        inBatch.clear();
        onApplied.accept(reached);
    }

    /**
     * The caches may stay: whatever is newer than the store's files is applied, and so invalidated, once more. The batch
     * that failed stays too, for the next {@link #applied}, since the files may have it and it would then not come again.
     */
    @Override
    public void withdrawn() {
        onWithdrawn.run();
    }

    private void show(StateRecord record) {
        if (record instanceof StateRecord.OfSecret secret) {
            keys.invalidate(secret.space(), secret.digest());
        } else if (record instanceof StateRecord.OfOwner owner) {
            ownerStamps.incrementAndGet(stampOf(owner.owner().name().hashCode()));
        } else if (record instanceof StateRecord.OfInstallation installation) {
            level = installation.level();
        } else {
            Space space = ((StateRecord.OfSpace) record).space();
            spaces.put(space.id(), new SpacePolicy(space));
        }
    }

    /** Reads a key from the store, past the cache. */
    public @Nullable KnownKey load(SpacePolicy policy, Digest digest) {
        long version = keys.version();
        byte[] key = StateCodec.secretKey(policy.file().id(), digest);
        byte[] value = store.getOnce(key);
        if (value == null) {
            return null;
        }
        StateRecord.OfSecret record = (StateRecord.OfSecret) StateCodec.decode(key, value);
        // The stamp is read before the owner, so a change between the two leaves an entry that looks outdated.
        long stamp = ownerStamps.get(stampOf(record.owner().hashCode()));
        KnownKey known = new KnownKey(record, owner(record.space(), record.owner()), stamp, policy);
        keys.put(known, version);
        return known;
    }

    private static int stampOf(int ownerHash) {
        return ownerHash & (STAMPS - 1);
    }
}
