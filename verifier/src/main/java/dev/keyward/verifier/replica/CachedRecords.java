package dev.keyward.verifier.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.table.Segment;
import dev.keyward.verifier.table.TableKey;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Reads secrets and owners through the {@link RecordCache}. Each is cached by itself and they are joined for each check,
 * so a write to an owner or a space touches no key's entry. Unknown secrets are not cached: a bloom filter answers for
 * them, and a flood of them evicts nothing.
 */
final class CachedRecords {
    private static final ThreadLocal<TableKey> KEY = ThreadLocal.withInitial(TableKey::new);

    final RecordCache cache;

    /** How many secrets checks have had to read from the store. */
    final LongAdder loads = new LongAdder();

    private final LocalStore store;
    private final ScopeSets scopeSets = new ScopeSets();

    /** Odd while a batch is on its way into the store. Only the follower changes it. */
    private final AtomicLong writes = new AtomicLong();

    CachedRecords(LocalStore store, long cacheBytes) {
        this.store = store;
        this.cache = new RecordCache(cacheBytes);
    }

    static byte[] secretPrefix(String space) {
        return new ByteWriter().tag('K').text(space).toBytes();
    }

    static byte[] ownerPrefix(String space) {
        return new ByteWriter().tag('O').text(space).toBytes();
    }

    /** The secret and its owner as they were at one moment: if a write came near, the secret is read again. */
    @Nullable
    KnownKey key(SpacePolicy policy, Digest digest) {
        long before = writes.get();
        byte[] packed = secret(policy, digest);
        while (packed != null) {
            KnownKey joined = new KnownKey(policy, digest, packed, this);
            if (before % 2 == 0 && writes.get() == before) {
                return joined;
            }
            byte[] again = secret(policy, digest);
            if (Arrays.equals(again, packed)) {
                return joined;
            }
            packed = again;
        }
        return null;
    }

    /** The name is in UTF-8, within {@code source}. */
    KnownOwner owner(SpacePolicy policy, byte[] source, int from, int length) {
        TableKey key = KEY.get().set(policy.ownerPrefix).add(source, from, length);
        KnownOwner owner = cache.get(key, KnownOwner::read);
        return owner != null
                ? owner
                : KnownOwner.unpack(loadOwner(key, policy.file().id(), new String(source, from, length, UTF_8)));
    }

    ScopeSets.ScopeSet scopeSet(int number) {
        return scopeSets.get(number);
    }

    /** To be called before the store has the record, which is a secret's or an owner's. */
    void suspend(StateRecord record) {
        if (writes.get() % 2 == 0) {
            writes.incrementAndGet();
        }
        cache.suspend(keyOf(record));
    }

    /** To be called once the store has the record's whole batch. */
    void invalidate(StateRecord record) {
        cache.invalidate(keyOf(record));
        if (writes.get() % 2 != 0) {
            writes.incrementAndGet();
        }
    }

    /**
     * Caches up to {@code max} of the store's records from a key on, where there is room.
     *
     * @return the key to go on from, or null at the end
     */
    byte @Nullable [] preload(byte[] from, int max) {
        long[] versions = cache.versions();
        int[] left = {max};
        byte[][] next = {null};
        store.scan(new byte[0], from, (key, value) -> {
            if (left[0]-- == 0) {
                next[0] = key;
                return false;
            }
            if (StateCodec.isOfSecretOrOwner(key)) {
                StateRecord record = StateCodec.decode(key, value);
                cache.offer(keyOf(record), pack(record), versions);
            }
            return true;
        });
        return next[0];
    }

    private byte @Nullable [] secret(SpacePolicy policy, Digest digest) {
        TableKey key = secretKey(policy.secretPrefix, digest);
        byte[] packed = cache.get(key, Segment::value);
        return packed != null
                ? packed
                : loadSecret(key, StateCodec.secretKey(policy.file().id(), digest));
    }

    private byte @Nullable [] loadSecret(TableKey key, byte[] storeKey) {
        long version = cache.version(key);
        byte[] value = store.getOnce(storeKey);
        if (value == null) {
            return null;
        }
        byte[] packed = pack(StateCodec.decode(storeKey, value));
        cache.put(key, packed, version);
        loads.increment();
        return packed;
    }

    private byte[] loadOwner(TableKey key, String space, String name) {
        long version = cache.version(key);
        byte[] storeKey = StateCodec.ownerKey(space, name);
        byte[] value = store.get(storeKey);
        byte[] packed = value == null
                ? KnownOwner.pack(Owner.untouched(space, name))
                : pack(StateCodec.decode(storeKey, value));
        cache.put(key, packed, version);
        return packed;
    }

    private byte[] pack(StateRecord record) {
        return record instanceof StateRecord.OfSecret secret
                ? KnownKey.pack(secret, scopeSets.numberOf(secret))
                : KnownOwner.pack(((StateRecord.OfOwner) record).owner());
    }

    private static TableKey keyOf(StateRecord record) {
        if (record instanceof StateRecord.OfSecret secret) {
            return secretKey(secretPrefix(secret.space()), secret.digest());
        }
        Owner owner = ((StateRecord.OfOwner) record).owner();
        byte[] name = owner.name().getBytes(UTF_8);
        return KEY.get().set(ownerPrefix(owner.space())).add(name, 0, name.length);
    }

    private static TableKey secretKey(byte[] prefix, Digest digest) {
        return KEY.get()
                .set(prefix)
                .add(digest.first())
                .add(digest.second())
                .add(digest.third())
                .add(digest.fourth());
    }
}
