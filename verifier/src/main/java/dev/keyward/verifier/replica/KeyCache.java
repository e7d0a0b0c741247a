package dev.keyward.verifier.replica;

import dev.keyward.schemas.keys.Digest;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The keys that were checked lately, bounded by their size.
 *
 * <p>With many keys, a check costs what it misses in the processor's caches, and a general cache misses there half a
 * dozen times to keep its order. A digest is already a perfect hash, so here a hit reads one slot and the key itself,
 * takes no lock, and writes nothing that another thread uses. Eviction is by CLOCK: a hand goes round the slots, and
 * takes the keys that were not used since it last passed.
 *
 * <p>It is never stale. A caller notes the {@link #version} before it reads the store, and what it read is kept only if
 * nothing was invalidated meanwhile.
 */
final class KeyCache {
    private static final int BYTES_PER_SLOT = 256;
    private static final int MAX_SLOTS = 1 << 28;

    private final AtomicReferenceArray<@Nullable KnownKey> slots;
    private final int mask;
    private final long maxBytes;
    private volatile long version;
    private long bytes;
    private int hand;

    KeyCache(long maxBytes) {
        int count = (int) Long.highestOneBit(Math.max(1, Math.min(MAX_SLOTS, maxBytes / BYTES_PER_SLOT)));
        this.slots = new AtomicReferenceArray<>(count);
        this.mask = count - 1;
        this.maxBytes = Math.max(0, maxBytes - (long) count * Integer.BYTES);
    }

    /** Takes the digest's words one by one, so that the caller need not allocate it. */
    @Nullable
    KnownKey get(SpacePolicy policy, long first, long second, long third, long fourth) {
        for (KnownKey key = slots.get(slotOf(first)); key != null; key = key.nextInSlot) {
            if (key.hasDigest(first, second, third, fourth) && key.policy() == policy) {
                if (!key.usedLately) {
                    key.usedLately = true;
                }
                return key;
            }
        }
        return null;
    }

    long version() {
        return version;
    }

    /** Keeps a new key, unless something was invalidated since {@code versionBeforeReading}. */
    synchronized void put(KnownKey key, long versionBeforeReading) {
        if (version != versionBeforeReading) {
            return;
        }
        Digest digest = key.digest();
        remove(key.space(), digest);
        int slot = slotOf(digest.first());
        key.nextInSlot = slots.get(slot);
        slots.set(slot, key);
        bytes += key.weightBytes();
        while (bytes > maxBytes) {
            hand = (hand + 1) & mask;
            removeIf(hand, KeyCache::hadItsChance);
        }
    }

    /** To be called once the store has the secret's new record. */
    synchronized void invalidate(String space, Digest digest) {
        version++;
        remove(space, digest);
    }

    private void remove(String space, Digest digest) {
        removeIf(
                slotOf(digest.first()),
                key -> key.hasDigest(digest.first(), digest.second(), digest.third(), digest.fourth())
                        && key.space().equals(space));
    }

    /** A key that is taken out keeps its link, for a reader that stands on it. */
    private void removeIf(int slot, Predicate<KnownKey> goes) {
        KnownKey kept = null;
        for (KnownKey key = slots.get(slot); key != null; key = key.nextInSlot) {
            if (!goes.test(key)) {
                kept = key;
                continue;
            }
            bytes -= key.weightBytes();
            if (kept == null) {
                slots.set(slot, key.nextInSlot);
            } else {
                kept.nextInSlot = key.nextInSlot;
            }
        }
    }

    private int slotOf(long firstWord) {
        return (int) firstWord & mask;
    }

    private static boolean hadItsChance(KnownKey key) {
        boolean used = key.usedLately;
        key.usedLately = false;
        return !used;
    }
}
