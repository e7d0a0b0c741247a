package dev.keyward.schemas.state;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.credits.CreditAccount;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.SigningKeys;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of {@link StateRecord}. Secrets are binary, since a verifier loads millions of them.
 *
 * <pre>
 * record key              value
 * 'L'                     JSON of InstallationLevel, with "v"
 * 'S' space               JSON of Space, with "v"
 * 'T' space               JSON of SigningKeys, with "v"
 * 'O' space owner         JSON of Owner, with "v"
 * 'C' AccountId           JSON of CreditAccount, with "v"
 * 'K' space digest(32)    version(1) flags(1) keyId owner generation name scopes meta
 *                         [expiresAt] [graceEndsAt] [limits] [allowedIps]
 *
 * text: length, UTF-8     list: count, elements     time: epoch seconds, nanoseconds     limit: limit, seconds
 * </pre>
 *
 * Numbers are varints, and the flags say which of the parts in brackets follow. A secret has version 2 only if a limit
 * needs it, and then has each in the form of {@link RateLimit#writeTo}.
 */
public final class StateCodec {
    private static final int VERSION = 2;
    private static final int LEVEL = 'L';
    private static final int SPACE = 'S';
    private static final int SIGNING_KEYS = 'T';
    private static final int OWNER = 'O';
    private static final int SECRET = 'K';
    private static final int CREDITS = 'C';

    private static final int REVOKED = 1;
    private static final int ENABLED = 1 << 1;
    private static final int SELF_SERVED = 1 << 2;
    private static final int EXPIRES = 1 << 3;
    private static final int IN_GRACE = 1 << 4;
    private static final int LIMITS = 1 << 5;
    private static final int ALLOWED_IPS = 1 << 6;
    private static final int UNASSIGNED = 1 << 7;

    private static final JsonCodec<Space> SPACES = new JsonCodec<>(Space.class);
    private static final JsonCodec<SigningKeys> KEY_SETS = new JsonCodec<>(SigningKeys.class);
    private static final JsonCodec<Owner> OWNERS = new JsonCodec<>(Owner.class);

    private StateCodec() {}

    public static byte[] levelKey() {
        return new byte[] {LEVEL};
    }

    /** What the record key of every space starts with. */
    public static byte[] spaceKeyPrefix() {
        return new byte[] {SPACE};
    }

    public static byte[] signingKeysPrefix() {
        return new byte[] {SIGNING_KEYS};
    }

    public static byte[] ownerKey(String space, String owner) {
        return new ByteWriter().tag(OWNER).text(space).text(owner).toBytes();
    }

    public static byte[] secretKey(String space, Digest digest) {
        return new ByteWriter().tag(SECRET).text(space).raw(digest.toBytes()).toBytes();
    }

    /** With no bytes of an {@link AccountId}, what the record key of every account starts with. */
    public static byte[] creditsKey(byte[] account) {
        return new ByteWriter().tag(CREDITS).raw(account).toBytes();
    }

    public static boolean isOfSecretOrOwner(byte[] key) {
        return key.length > 0 && (key[0] == SECRET || key[0] == OWNER);
    }

    public static byte[] key(StateRecord record) {
        if (record instanceof StateRecord.OfSecret secret) {
            return secretKey(secret.space(), secret.digest());
        }
        if (record instanceof StateRecord.OfInstallation) {
            return levelKey();
        }
        if (record instanceof StateRecord.OfCredits credits) {
            return creditsKey(credits.account().id().toBytes());
        }
        if (record instanceof StateRecord.OfSigningKeys signing) {
            return new ByteWriter().tag(SIGNING_KEYS).text(signing.space()).toBytes();
        }
        ChainId chain = record.chain();
        return chain.owner() == null
                ? new ByteWriter().tag(SPACE).text(chain.space()).toBytes()
                : ownerKey(chain.space(), chain.owner());
    }

    public static byte[] value(StateRecord record) {
        if (record instanceof StateRecord.OfSpace space) {
            return SPACES.encode(space.space());
        }
        if (record instanceof StateRecord.OfSigningKeys signing) {
            return KEY_SETS.encode(signing.keys());
        }
        if (record instanceof StateRecord.OfInstallation installation) {
            return InstallationLevel.CODEC.encode(installation.level());
        }
        if (record instanceof StateRecord.OfCredits credits) {
            return CreditAccount.CODEC.encode(credits.account());
        }
        return record instanceof StateRecord.OfOwner owner
                ? OWNERS.encode(owner.owner())
                : encodeSecret((StateRecord.OfSecret) record);
    }

    /** Reads a record, or throws {@link UnreadableRecordException}. */
    public static StateRecord decode(byte @Nullable [] key, byte @Nullable [] value) {
        if (key == null || value == null) {
            throw new UnreadableRecordException("the state record has no key or no value");
        }
        ByteReader keyReader = new ByteReader(key);
        try {
            return switch (keyReader.tag()) {
                case LEVEL -> new StateRecord.OfInstallation(InstallationLevel.CODEC.decode(value));
                case SPACE -> new StateRecord.OfSpace(SPACES.decode(value));
                case SIGNING_KEYS -> new StateRecord.OfSigningKeys(keyReader.text(), KEY_SETS.decode(value));
                case OWNER -> new StateRecord.OfOwner(OWNERS.decode(value));
                case CREDITS -> new StateRecord.OfCredits(CreditAccount.CODEC.decode(value));
                case SECRET ->
                    decodeSecret(keyReader.text(), Digest.fromBytes(keyReader.rest()), new ByteReader(value));
                default ->
                    throw new UnreadableRecordException(
                            "the state record is of a kind that this release does not know");
            };
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
            throw new UnreadableRecordException("the state record holds a value out of range");
        }
    }

    private static byte[] encodeSecret(StateRecord.OfSecret secret) {
        int flags = (secret.revoked() ? REVOKED : 0)
                | (secret.enabled() ? ENABLED : 0)
                | (secret.selfServed() ? SELF_SERVED : 0)
                | (secret.expiresAt() != null ? EXPIRES : 0)
                | (secret.graceEndsAt() != null ? IN_GRACE : 0)
                | (secret.limits() != null ? LIMITS : 0)
                | (secret.allowedIps() != null ? ALLOWED_IPS : 0);
        int version = FormatVersions.of(secret.limits());
        ByteWriter out = new ByteWriter()
                .tag(version)
                .tag(flags)
                .text(secret.keyId().value())
                .text(secret.owner())
                .varint(secret.generation())
                .text(secret.name())
                .list(secret.scopes(), ByteWriter::text)
                .text(secret.meta());
        writeTime(out, secret.expiresAt());
        writeTime(out, secret.graceEndsAt());
        if (secret.limits() != null) {
            out.list(secret.limits(), (writer, limit) -> {
                if (version == FormatLevel.FIRST) {
                    writer.varint(limit.limit()).varint(limit.nominalSeconds());
                } else {
                    limit.writeTo(writer);
                }
            });
        }
        if (secret.allowedIps() != null) {
            out.list(secret.allowedIps(), ByteWriter::text);
        }
        return out.toBytes();
    }

    private static StateRecord decodeSecret(String space, Digest digest, ByteReader in) {
        int version = in.tag();
        UnreadableRecordException.requireVersion("state record", version, VERSION);
        int flags = in.tag();
        if ((flags & UNASSIGNED) != 0) {
            throw new UnreadableRecordException("the state record has a flag that this release does not know");
        }
        KeyId keyId = new KeyId(in.text());
        String owner = in.text();
        long generation = in.varint();
        String name = in.text();
        List<String> scopes = in.list(ByteReader::text);
        String meta = in.text();
        Instant expiresAt = (flags & EXPIRES) == 0 ? null : readTime(in);
        Instant graceEndsAt = (flags & IN_GRACE) == 0 ? null : readTime(in);
        List<RateLimit> limits = (flags & LIMITS) == 0
                ? null
                : in.list(reader -> version == FormatLevel.FIRST
                        ? new RateLimit(reader.varint(), Math.toIntExact(reader.varint()))
                        : RateLimit.readFrom(reader));
        List<String> allowedIps = (flags & ALLOWED_IPS) == 0 ? null : in.list(ByteReader::text);
        in.requireEnd();
        return new StateRecord.OfSecret(
                space,
                digest,
                keyId,
                owner,
                generation,
                (flags & REVOKED) != 0,
                (flags & ENABLED) != 0,
                (flags & SELF_SERVED) != 0,
                expiresAt,
                graceEndsAt,
                name,
                scopes,
                limits,
                allowedIps,
                meta);
    }

    private static void writeTime(ByteWriter out, @Nullable Instant time) {
        if (time != null) {
            out.varint(time.getEpochSecond()).varint(time.getNano());
        }
    }

    private static Instant readTime(ByteReader in) {
        return Instant.ofEpochSecond(in.varint(), in.varint());
    }
}
