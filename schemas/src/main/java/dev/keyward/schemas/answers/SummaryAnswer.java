package dev.keyward.schemas.answers;

/**
 * How much a space holds.
 *
 * @param owners those that have any history, as in the list of owners
 */
public record SummaryAnswer(Keys keys, long owners) {
    /** Each key counts once, under the status that it has now. */
    public record Keys(long total, long active, long disabled, long expired, long revoked) {}
}
