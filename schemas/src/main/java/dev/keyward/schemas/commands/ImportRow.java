package dev.keyward.schemas.commands;

import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.KeyId;
import org.jspecify.annotations.Nullable;

/** A key to import, its owner, and its own balance if it has one. */
public record ImportRow(
        String owner,
        Change.KeyImported key,
        @Since(2) @Nullable Long credits) {
    public ImportRow(String owner, Change.KeyImported key) {
        this(owner, key, null);
    }

    /** What became of a row. */
    public enum Outcome {
        IMPORTED,
        /** The key exists. */
        UNCHANGED,
        /** The secret was revoked or replaced, which is final. */
        REVOKED,
        /** The secret is another owner's. */
        TAKEN,
        OWNER_DISABLED,
        OWNER_FULL
    }

    public DigestClaim claim() {
        return new DigestClaim(key.digest(), owner, key.keyId());
    }

    public ImportRow withId(KeyId id) {
        return new ImportRow(
                owner,
                new Change.KeyImported(
                        id, key.digest(), key.prefix(), key.settings(), key.createdAt(), key.lastUsedAt()),
                credits);
    }
}
