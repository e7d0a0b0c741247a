package dev.keyward.verifier.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.credits.Payer;
import dev.keyward.verifier.limits.LimitSettings;
import dev.keyward.verifier.limits.SubjectLimits;
import dev.keyward.verifier.table.TableKey;
import dev.keyward.verifier.tokens.AccessToken;
import dev.keyward.verifier.tokens.TokenReader;
import dev.keyward.verifier.usage.UsageCounter;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A secret's record joined with its owner and its space, for one check: all that it needs, but for the time. It reads a
 * copy of what the {@link RecordCache} holds, and makes a text only when it is asked for one.
 *
 * <pre>
 * flags(1) keyId owner generation scopeSet [scopes] [expiresAt] [graceEndsAt] [limits] [allowedIps] name meta
 * </pre>
 *
 * The scopes follow only if {@link ScopeSets} has no number for them. This form never leaves the process.
 */
public final class KnownKey extends SubjectLimits {
    private static final int REVOKED = 1;
    private static final int ENABLED = 1 << 1;
    private static final int SELF_SERVED = 1 << 2;
    private static final int EXPIRES = 1 << 3;
    private static final int IN_GRACE = 1 << 4;
    private static final int LIMITS = 1 << 5;
    private static final int ALLOWED_IPS = 1 << 6;

    private final SpacePolicy policy;
    private final Digest digest;
    private final byte[] packed;
    private final int idAt;
    private final int idLength;
    private final int ownerAt;
    private final int ownerLength;
    private final int nameAt;
    private final long generation;
    private final ScopeSets.ScopeSet scopes;
    private final @Nullable Instant expiresAt;
    private final @Nullable Instant graceEndsAt;
    private final @Nullable List<RateLimit> ownLimits;
    private final @Nullable List<String> allowedIps;
    private final KnownOwner owner;
    private final OwnerAllowance ownerAllowance;
    private @Nullable Bearer bearer;

    private record Bearer(AccessToken token, TokenReader reader) {}

    KnownKey(SpacePolicy policy, Digest digest, byte[] packed, CachedRecords records) {
        this.policy = policy;
        this.digest = digest;
        this.packed = packed;
        ByteReader in = new ByteReader(packed);
        int flags = in.tag();
        this.idLength = (int) in.varint();
        this.idAt = in.skip(idLength);
        this.ownerLength = (int) in.varint();
        this.ownerAt = in.skip(ownerLength);
        this.generation = in.varint();
        int scopeSet = (int) in.varint();
        this.scopes = scopeSet == ScopeSets.UNNUMBERED
                ? new ScopeSets.ScopeSet(in.list(ByteReader::text), (flags & SELF_SERVED) != 0)
                : records.scopeSet(scopeSet);
        this.expiresAt = (flags & EXPIRES) == 0 ? null : Instant.ofEpochSecond(in.varint(), in.varint());
        this.graceEndsAt = (flags & IN_GRACE) == 0 ? null : Instant.ofEpochSecond(in.varint(), in.varint());
        this.ownLimits = (flags & LIMITS) == 0 ? null : KnownOwner.unpackLimits(in);
        this.allowedIps = (flags & ALLOWED_IPS) == 0 ? null : in.list(ByteReader::text);
        this.nameAt = in.skip(0);
        this.owner = records.owner(policy, packed, ownerAt, ownerLength);
        this.ownerAllowance = new OwnerAllowance(policy, owner, packed, ownerAt, ownerLength);
    }

    static byte[] pack(StateRecord.OfSecret key, int scopeSet) {
        ByteWriter out = new ByteWriter()
                .tag((key.revoked() ? REVOKED : 0)
                        | (key.enabled() ? ENABLED : 0)
                        | (key.selfServed() ? SELF_SERVED : 0)
                        | (key.expiresAt() != null ? EXPIRES : 0)
                        | (key.graceEndsAt() != null ? IN_GRACE : 0)
                        | (key.limits() != null ? LIMITS : 0)
                        | (key.allowedIps() != null ? ALLOWED_IPS : 0))
                .text(key.keyId().value())
                .text(key.owner())
                .varint(key.generation())
                .varint(scopeSet);
        if (scopeSet == ScopeSets.UNNUMBERED) {
            out.list(key.scopes(), ByteWriter::text);
        }
        packTime(out, key.expiresAt());
        packTime(out, key.graceEndsAt());
        if (key.limits() != null) {
            KnownOwner.packLimits(out, key.limits());
        }
        if (key.allowedIps() != null) {
            out.list(key.allowedIps(), ByteWriter::text);
        }
        return out.text(key.name()).text(key.meta()).toBytes();
    }

    /** The record that this was made from. It is unpacked anew, so ask for {@link #id} or {@link #owner} if they will do. */
    public StateRecord.OfSecret record() {
        ByteReader rest = new ByteReader(packed);
        var unused = rest.skip(nameAt);
        return new StateRecord.OfSecret(
                policy.file().id(),
                digest,
                id(),
                owner(),
                generation,
                has(REVOKED),
                has(ENABLED),
                has(SELF_SERVED),
                expiresAt,
                graceEndsAt,
                rest.text(),
                scopes.held,
                ownLimits,
                allowedIps,
                rest.text());
    }

    public KeyId id() {
        return new KeyId(new String(packed, idAt, idLength, UTF_8));
    }

    public String owner() {
        return new String(packed, ownerAt, ownerLength, UTF_8);
    }

    public KeyStatus statusAt(long nowMillis) {
        boolean pastGrace = graceEndsAt != null && nowMillis >= graceEndsAt.toEpochMilli();
        boolean revokedWithOwner = generation < owner.generation();
        return KeyStatus.of(has(REVOKED) || revokedWithOwner || pastGrace, expiresAt, has(ENABLED), nowMillis);
    }

    public boolean ownerEnabled() {
        return requireNonNullElse(owner.enabled(), policy.file().owners().enabledByDefault());
    }

    public EffectiveScopes scopes() {
        return narrowed(scopes.inEffect(policy, owner, ownerAllowance.plan()));
    }

    /** What it could do on a plan that has every scope. */
    public EffectiveScopes scopesBeforePlan() {
        return narrowed(scopes.beforePlan(policy, owner));
    }

    /** For this check it holds only the scopes that the token holds too. */
    public KnownKey through(AccessToken token, TokenReader reader) {
        bearer = new Bearer(token, reader);
        return this;
    }

    /** Null if the secret itself was presented. */
    public @Nullable AccessToken token() {
        return bearer == null ? null : bearer.token();
    }

    public @Nullable IpRanges allowedIps() {
        return allowedIps == null ? null : SpacePolicy.rangesOf(allowedIps);
    }

    @Override
    public List<RateLimit> limits() {
        return ownLimits != null ? ownLimits : policy.file().limits().perKey();
    }

    public OwnerAllowance ownerAllowance() {
        return ownerAllowance;
    }

    /** The version of the space that this was worked out from. */
    public SpacePolicy policy() {
        return policy;
    }

    public void countIn(UsageCounter usage, CheckCode outcome, int checks, long cost, long nowMillis) {
        usage.count(policy.usagePrefix(), packed, idAt, idLength, outcome, checks, cost, nowMillis);
    }

    /** Names its owner's account and its own. */
    public Payer accountsIn(Payer payer) {
        return payer.owner(policy.ownerAccountPrefix, packed, ownerAt, ownerLength)
                .key(policy.keyAccountPrefix, packed, idAt, idLength);
    }

    @Override
    protected TableKey subject(TableKey into) {
        return into.set(policy.keySubjectPrefix).add(packed, idAt, idLength);
    }

    private EffectiveScopes narrowed(EffectiveScopes ofKey) {
        return bearer == null ? ofKey : bearer.reader().narrow(ofKey, bearer.token());
    }

    @Override
    protected LimitSettings settings() {
        return policy.limitSettings();
    }

    @Override
    protected Holder holder() {
        return new Holder(owner(), id());
    }

    @Override
    protected int cycleDay() {
        return owner.cycleDay();
    }

    private boolean has(int flag) {
        return (packed[0] & flag) != 0;
    }

    private static void packTime(ByteWriter out, @Nullable Instant time) {
        if (time != null) {
            out.varint(time.getEpochSecond()).varint(time.getNano());
        }
    }
}
