package dev.keyward.verifier.replica;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.limits.SubjectLimits;
import dev.keyward.verifier.usage.UsageCounter;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A secret's record joined with its owner and its space: all that a check needs, but for the time.
 *
 * <p>With many keys, a check pays for each object that it fetches, and the collector for each that is cached. So a key
 * is two objects: its texts are packed in one array, and this is its own entry in the {@link KeyCache}, its own
 * {@link SubjectLimits}, and the way to its counts.
 */
public final class KnownKey extends SubjectLimits {
    /** This object, and what it holds on to of counts that have ended. */
    private static final int FIXED_BYTES = 400;

    private final long first;
    private final long second;
    private final long third;
    private final long fourth;
    /** The id, the owner, the name and the meta. */
    private final byte[] texts;

    private final SpacePolicy policy;
    private final SpacePolicy.Resolved scopes;
    private final long generation;
    private final boolean revoked;
    private final boolean revokedWithOwner;
    private final boolean enabled;
    private final boolean ownerEnabled;
    private final boolean selfServed;
    private final boolean hasOwnLimits;
    private final @Nullable Instant expiresAt;
    private final @Nullable Instant graceEndsAt;
    private final @Nullable List<String> allowedIpTexts;
    private final @Nullable IpRanges allowedIps;
    private final SubjectLimits ownerAllowance;
    private final int ownerHash;
    private final long ownerStamp;
    private UsageCounter.@Nullable Tally tally;

    volatile @Nullable KnownKey nextInSlot;
    boolean usedLately;

    KnownKey(StateRecord.OfSecret stored, Owner owner, long ownerStamp, SpacePolicy policy) {
        super(Objects.requireNonNullElse(stored.limits(), policy.file().limits().perKey()));
        Space space = policy.file();
        this.first = stored.digest().first();
        this.second = stored.digest().second();
        this.third = stored.digest().third();
        this.fourth = stored.digest().fourth();
        this.texts = new ByteWriter()
                .text(stored.keyId().value())
                .text(stored.owner())
                .text(stored.name())
                .text(stored.meta())
                .toBytes();
        this.policy = policy;
        this.scopes = policy.scopesOf(stored, owner);
        this.generation = stored.generation();
        this.revoked = stored.revoked();
        this.revokedWithOwner = stored.generation() < owner.generation();
        this.enabled = stored.enabled();
        this.ownerEnabled = owner.settings().enabledOr(space.owners().enabledByDefault());
        this.selfServed = stored.selfServed();
        this.hasOwnLimits = stored.limits() != null;
        this.expiresAt = stored.expiresAt();
        this.graceEndsAt = stored.graceEndsAt();
        this.allowedIpTexts = stored.allowedIps();
        this.allowedIps = stored.allowedIps() == null ? null : new IpRanges(stored.allowedIps());
        this.ownerAllowance = policy.allowanceOf(owner);
        this.ownerHash = stored.owner().hashCode();
        this.ownerStamp = ownerStamp;
    }

    /** The record that this was made from. It is unpacked anew, so ask for {@link #id} or {@link #owner} if they will do. */
    public StateRecord.OfSecret record() {
        ByteReader packed = new ByteReader(texts);
        KeyId id = new KeyId(packed.text());
        String owner = packed.text();
        String name = packed.text();
        List<RateLimit> limits = hasOwnLimits ? limits() : null;
        return new StateRecord.OfSecret(
                space(),
                digest(),
                id,
                owner,
                generation,
                revoked,
                enabled,
                selfServed,
                expiresAt,
                graceEndsAt,
                name,
                scopes.held(),
                limits,
                allowedIpTexts,
                packed.text());
    }

    public KeyId id() {
        return new KeyId(new ByteReader(texts).text());
    }

    public String owner() {
        return new ByteReader(texts).skipText().text();
    }

    public KeyStatus statusAt(long nowMillis) {
        boolean pastGrace = graceEndsAt != null && nowMillis >= graceEndsAt.toEpochMilli();
        return KeyStatus.of(revoked || revokedWithOwner || pastGrace, expiresAt, enabled, nowMillis);
    }

    public boolean ownerEnabled() {
        return ownerEnabled;
    }

    public EffectiveScopes scopes() {
        return scopes.inEffect();
    }

    public @Nullable IpRanges allowedIps() {
        return allowedIps;
    }

    public SubjectLimits ownerAllowance() {
        return ownerAllowance;
    }

    /** The version of the space that this was worked out from. */
    public SpacePolicy policy() {
        return policy;
    }

    /** Counts a check. Threads may race for the tally, since a missing or outdated one is only looked up again. */
    public void countIn(UsageCounter usage, CheckCode outcome, long nowMillis) {
        UsageCounter.Tally known = tally;
        if (known == null || !known.add(outcome, nowMillis)) {
            tally = usage.count(space(), id(), outcome, nowMillis);
        }
    }

    @Override
    protected String subject() {
        return subjectOfKey(space(), id());
    }

    String space() {
        return policy.file().id();
    }

    Digest digest() {
        return new Digest(first, second, third, fourth);
    }

    boolean hasDigest(long one, long two, long three, long four) {
        return first == one && second == two && third == three && fourth == four;
    }

    int ownerHash() {
        return ownerHash;
    }

    /** The owner's stamp in the {@link Replica} when this was worked out. */
    long ownerStamp() {
        return ownerStamp;
    }

    /** A rough size on the heap, to bound the cache by. */
    int weightBytes() {
        int ranges = allowedIpTexts == null ? 0 : allowedIpTexts.size();
        int limits = (hasOwnLimits ? limits().size() : 0)
                + 2 * ownerAllowance.limits().size();
        // A few scopes are likely to be the list that many keys share; a long list may be this key's own.
        int ownScopes = Math.max(0, scopes.held().size() - 4);
        return FIXED_BYTES + texts.length + 80 * ownScopes + 100 * limits + 600 * ranges;
    }
}
