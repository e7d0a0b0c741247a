package dev.keyward.cli.importing.convert;

import dev.keyward.schemas.fields.KeyField;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What was done to a row that its owner should know, as the end of a sentence. */
public record RowNote(String text) {
    static final RowNote DOUBTFUL_SECRET = new RowNote(
            "a value that looks hashed, masked or like words was taken for a plain secret, as --column key= asks");
    public static final RowNote REVOKED = new RowNote("a key marked revoked or deleted was skipped");
    public static final RowNote REVOKED_UNCHECKED =
            new RowNote("the server was too old to say whether a key marked revoked is live there");
    public static final RowNote REPEATED = new RowNote("a row that repeats an earlier one was counted as unchanged");
    static final RowNote REFILL_AS_LIMIT =
            new RowNote("a refill became a limit, which starts full and resets by the space's clock");
    static final RowNote REFILL_DROPPED = new RowNote(
            "a key got its 'remaining' uses as credits, but no limit matches its refill: add credits yourself");

    /** The settings that are cut, rather than refused, when they are too long. */
    static final List<KeyField> CUT_TO_FIT = KeyField.all().stream()
            .filter(field -> !field.kind().bearsOnAccess())
            .toList();

    /** Every note, in the order in which a report gives them. */
    public static List<RowNote> all() {
        return Stream.concat(
                        CUT_TO_FIT.stream().map(RowNote::cut),
                        Stream.of(
                                DOUBTFUL_SECRET, REVOKED, REVOKED_UNCHECKED, REPEATED, REFILL_AS_LIMIT, REFILL_DROPPED))
                .toList();
    }

    static RowNote cut(KeyField field) {
        String name = field.label().toLowerCase(Locale.ROOT);
        return new RowNote((name.matches("[aeio].*") ? "an " : "a ") + name + " was cut to " + field.maxCharacters()
                + " characters");
    }
}
