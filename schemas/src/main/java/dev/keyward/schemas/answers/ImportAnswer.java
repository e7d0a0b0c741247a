package dev.keyward.schemas.answers;

import dev.keyward.schemas.errors.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of the rows of an import.
 *
 * @param skipped the rows that were marked revoked; null if there are none
 */
public record ImportAnswer(
        int imported, int unchanged, @Nullable Integer skipped, List<FailedRow> failed) {

    /** A row that was refused. {@code index} counts from 0. */
    public record FailedRow(
            int index,
            String code,
            String message,
            @Nullable String field) {
        public static FailedRow of(int index, Refusal refusal) {
            return new FailedRow(index, refusal.code().name(), refusal.message(), refusal.field());
        }
    }
}
