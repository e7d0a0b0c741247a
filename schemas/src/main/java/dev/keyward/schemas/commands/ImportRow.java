package dev.keyward.schemas.commands;

import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.KeyId;

/** A key to import, and its owner. */
public record ImportRow(String owner, Change.KeyImported key) {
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
                        id, key.digest(), key.prefix(), key.settings(), key.createdAt(), key.lastUsedAt()));
    }
}
