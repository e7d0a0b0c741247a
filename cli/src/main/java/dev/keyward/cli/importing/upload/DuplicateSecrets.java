package dev.keyward.cli.importing.upload;

import dev.keyward.schemas.requests.RowFingerprint;
import java.util.List;
import java.util.Optional;

/** Judges rows that share a secret. Sources differ on which of them counts, so those that contradict each other all fail. */
public final class DuplicateSecrets {
    private DuplicateSecrets() {}

    /** A row that cannot be read may be the one that switched the key off. */
    static boolean contradict(SpooledRow one, SpooledRow other) {
        if (one.kind() == SpooledRow.Kind.FAILED || other.kind() == SpooledRow.Kind.FAILED) {
            return one.kind() != other.kind();
        }
        return RowFingerprint.of(one.json()).contradicts(RowFingerprint.of(other.json()));
    }

    /** Why a row cannot be imported beside its duplicate; nothing if it only repeats it. */
    public static Optional<String> problem(SpooledRow key, SpooledRow duplicate) {
        String start = "The row on line " + duplicate.line() + " has the same secret, and ";
        if (duplicate.kind() == SpooledRow.Kind.FAILED) {
            return Optional.of(start + "cannot be read. Neither was imported. Repair that row, or remove it.");
        } else if (duplicate.kind() == SpooledRow.Kind.REVOKED) {
            return Optional.of(start + "marks it revoked, so it was not imported. Keep only the row that is right.");
        }
        List<String> fields = RowFingerprint.of(key.json()).differences(RowFingerprint.of(duplicate.json()));
        if (fields.isEmpty()) {
            return Optional.empty();
        } else if (contradict(key, duplicate)) {
            return Optional.of(start + "differs in " + RowFingerprint.quoted(fields)
                    + ". Neither was imported. Keep only the row that is right.");
        }
        return Optional.of(start
                + (fields.contains("owner")
                        ? "gives it to another owner"
                        : "differs in " + RowFingerprint.quoted(fields))
                + ". A secret can have one key only: that row's is live, unless it failed too.");
    }
}
