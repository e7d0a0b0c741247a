package dev.keyward.schemas.input;

import java.util.Optional;
import java.util.regex.Pattern;

/** What spreadsheets and scripts leave in place of an id. Many ids become the same text, so none can be trusted. */
public final class SpreadsheetDamage {
    /** A hex id such as 123e4567 has neither a point nor a sign. */
    private static final Pattern ROUNDED = Pattern.compile("-?\\d+(?:[.,]\\d+[eE][+-]?|[eE][+-])\\d{1,3}");

    private static final Pattern ERROR = Pattern.compile(
            "#{3,}|#(?:N/A|NV|[\\p{Lu}/0]{3,12}[!?])|Err:\\d{3}|NaN|<NA>|undefined|\\[object Object\\]");
    private static final Pattern DATE = Pattern.compile("\\d{1,2}-(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)");

    private SpreadsheetDamage() {}

    /** The damage and its remedy, as the rest of a sentence that starts with the field's name. */
    public static Optional<String> of(String text) {
        if (ROUNDED.matcher(text).matches()) {
            return Optional.of("is a number with an exponent: a spreadsheet rounded it, and its last digits are lost."
                    + " Export it again, as text.");
        } else if (ERROR.matcher(text).matches()) {
            return Optional.of(
                    "is " + text + ", which a spreadsheet or a script wrote in place of the value. Export it again.");
        } else if (DATE.matcher(text).matches()) {
            return Optional.of("is " + text + ": a spreadsheet made a date of it. Export it again, as text.");
        }
        return Optional.empty();
    }
}
