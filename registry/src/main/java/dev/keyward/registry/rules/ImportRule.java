package dev.keyward.registry.rules;

import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.spaces.SpaceFile;
import org.jspecify.annotations.Nullable;

/** The rule for one row of an import. The space's cap and creation rate do not apply. */
public final class ImportRule {
    private ImportRule() {}

    /**
     * Decides a row.
     *
     * @param holder the key that has or had the row's secret, if there is one
     */
    public static ImportRow.Outcome decide(Ledger ledger, String space, ImportRow row, @Nullable Key holder) {
        if (holder != null) {
            if (!holder.owner().equals(row.owner())) {
                return ImportRow.Outcome.TAKEN;
            }
            return holder.isRevoked() || !holder.digest().equals(row.key().digest())
                    ? ImportRow.Outcome.REVOKED
                    : ImportRow.Outcome.UNCHANGED;
        }
        ChainId chain = new ChainId(space, row.owner());
        // In an opt-in space, keys may move in before their owners are switched on. They do not work until then.
        if (!ledger.owner(chain).settings().enabledOr(true)) {
            return ImportRow.Outcome.OWNER_DISABLED;
        }
        return ledger.head(chain).liveKeys() < SpaceFile.MAX_KEYS_PER_OWNER
                ? ImportRow.Outcome.IMPORTED
                : ImportRow.Outcome.OWNER_FULL;
    }

    /** What to tell the caller of a row that failed; null if it did not. */
    public static @Nullable Refusal refusal(ImportRow.Outcome outcome) {
        return switch (outcome) {
            case IMPORTED, UNCHANGED -> null;
            case REVOKED ->
                Refusal.of(
                        ErrorCode.KEY_REVOKED, "This secret was revoked or replaced, which is final. Issue a new key.");
            case TAKEN ->
                Refusal.of(
                        ErrorCode.CONFLICT,
                        "This secret belongs to a key of another owner. A secret can have one key only.");
            case OWNER_DISABLED ->
                Refusal.of(
                        ErrorCode.OWNER_DISABLED,
                        "API access is switched off for this owner. Switch it on, and import again.");
            case OWNER_FULL ->
                Refusal.of(
                        ErrorCode.KEY_LIMIT_REACHED,
                        Decide.keyLimit(SpaceFile.MAX_KEYS_PER_OWNER) + " Revoke some, or use another owner.");
        };
    }
}
