package dev.keyward.schemas.keys;

import dev.keyward.schemas.codec.Since;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A key, as its events leave it.
 *
 * @param prefix the start of the secret; an imported digest may have none
 * @param grace the secret before the last rotation, if that gave it a grace period
 * @param selfServed an end user chose the scopes, so they never reach one marked {@code adminOnly}
 * @param generation the owner's when the key was made; revoking all of an owner's keys ends a generation
 * @param version the sequence number of the last event that changed the key
 * @param notices null if there are none, which keeps the key in the first format version
 */
public record Key(
        KeyId id,
        String space,
        String owner,
        @Nullable String prefix,
        Digest digest,
        @Nullable Grace grace,
        KeySettings settings,
        boolean selfServed,
        Instant createdAt,
        @Nullable Instant revokedAt,
        long generation,
        long version,
        @Since(2) @Nullable KeyNotices notices) {
    public Key {
        notices = KeyNotices.NONE.equals(notices) ? null : notices;
    }

    /** A replaced secret that works until {@code endsAt}. */
    public record Grace(Digest digest, Instant endsAt) {}

    public boolean isRevoked() {
        return revokedAt != null;
    }

    public KeyStatus statusAt(Instant now) {
        return KeyStatus.of(isRevoked(), settings.expiresAt(), settings.enabled(), now.toEpochMilli());
    }

    public Key withSettings(KeySettings changed, boolean stillSelfServed, long newVersion) {
        return new Key(
                id,
                space,
                owner,
                prefix,
                digest,
                grace,
                changed,
                stillSelfServed,
                createdAt,
                revokedAt,
                generation,
                newVersion,
                Objects.equals(changed.expiresAt(), settings.expiresAt())
                        ? notices
                        : noticed().withExpiry(null));
    }

    public Key rotatedTo(Digest newDigest, String newPrefix, @Nullable Instant graceEndsAt, long newVersion) {
        Grace newGrace = graceEndsAt == null ? null : new Grace(digest, graceEndsAt);
        return new Key(
                id,
                space,
                owner,
                newPrefix,
                newDigest,
                newGrace,
                settings,
                selfServed,
                createdAt,
                revokedAt,
                generation,
                newVersion,
                noticed().afterRotation(newGrace != null));
    }

    public Key revoked(Instant time, long newVersion) {
        return new Key(
                id,
                space,
                owner,
                prefix,
                digest,
                grace,
                settings,
                selfServed,
                createdAt,
                time,
                generation,
                newVersion,
                notices);
    }

    public Key withNotices(KeyNotices told, long newVersion) {
        return new Key(
                id,
                space,
                owner,
                prefix,
                digest,
                grace,
                settings,
                selfServed,
                createdAt,
                revokedAt,
                generation,
                newVersion,
                told);
    }

    public Key withoutGrace(long newVersion) {
        return new Key(
                id,
                space,
                owner,
                prefix,
                digest,
                null,
                settings,
                selfServed,
                createdAt,
                revokedAt,
                generation,
                newVersion,
                noticed().withGraceLeak(null));
    }

    public KeyNotices noticed() {
        return notices == null ? KeyNotices.NONE : notices;
    }

    /** When its secret was reported as leaked, or the one before it, for as long as that has its grace. */
    public @Nullable Instant leakedAt(Instant now) {
        KeyNotices.Leak leak = noticed().leak() == null && isInGrace(now)
                ? noticed().graceLeak()
                : noticed().leak();
        return leak == null ? null : leak.reportedAt();
    }

    /** Whether the key still has this secret, and no report of it has led to this action or a stronger one. */
    public boolean takesLeakReport(Digest secret, LeakAction action, Instant now) {
        boolean present = secret.equals(digest);
        boolean held = present || (grace != null && secret.equals(grace.digest()) && isInGrace(now));
        KeyNotices.Leak earlier = present ? noticed().leak() : noticed().graceLeak();
        return held && !isRevoked() && (earlier == null || earlier.action().compareTo(action) < 0);
    }

    private boolean isInGrace(Instant now) {
        return grace != null && !now.isAfter(grace.endsAt());
    }
}
