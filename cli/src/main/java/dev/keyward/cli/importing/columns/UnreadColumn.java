package dev.keyward.cli.importing.columns;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column that gives no field, but whose name says that it holds a key back. A row with a value there fails, since its
 * key would do more here than it did at the source.
 *
 * @param field the field that the column may have been meant for
 */
public record UnreadColumn(
        int position, Kind kind, @Nullable ImportField field) {
    enum Kind {
        /** A second column for a field, or a heading one slip away from a field's. */
        FIELD,
        START,
        RESTRICTION,
        /** The other half of a pair, of which the key is only the name. */
        SECRET
    }

    private static final String THINGS =
            "(origins?|referr?ers?|domains?|hosts?|methods?|paths?|routes?|endpoints?|urls?"
                    + "|apis?|models?|resources?|countries|applications|services?)";
    private static final Pattern RESTRICTION = Pattern.compile(".*(allowed|permitted)" + THINGS + "|" + THINGS
            + "(white|allow)list|.*(denied|blocked|excluded|forbidden|disallowed)(ips?|cidrs?|scopes?|" + THINGS
            + ")|.*(black|deny|block)list|restrictions?.*|.*restrictions?|restrictedto.*|(is)?(readonly|singleuse|onetime)"
            + "|maxuses|usagelimit|referr?ers|accessrights.*");
    private static final Pattern START = Pattern.compile(
            "notbefore|nbf|(valid|active|effective)(from|after)|(starts|activates)(at|on)|(start|activation)date");
    private static final Pattern SECRET =
            Pattern.compile("(api|client|consumer|shared|hmac)?secret(key|accesskey)?(hash)?");
    private static final List<ImportField> EASY_TO_MISS = List.of(
            ImportField.ALLOWED_IPS,
            ImportField.EXPIRES_AT,
            ImportField.ENABLED,
            ImportField.DISABLED,
            ImportField.REVOKED);

    static Optional<UnreadColumn> of(int position, String heading) {
        String plain = ImportField.plain(heading);
        Optional<ImportField> meant = ImportField.named(heading)
                .or(() -> ColumnAliases.fieldOf(heading))
                .or(() -> EASY_TO_MISS.stream()
                        .filter(field -> isOneSlipFrom(plain, ImportField.plain(field.label())))
                        .findFirst())
                .filter(EASY_TO_MISS::contains);
        if (meant.isPresent()) {
            return Optional.of(new UnreadColumn(position, Kind.FIELD, meant.get()));
        }
        Kind kind = RESTRICTION.matcher(plain).matches()
                ? Kind.RESTRICTION
                : START.matcher(plain).matches()
                        ? Kind.START
                        : SECRET.matcher(plain).matches() ? Kind.SECRET : null;
        return Optional.ofNullable(kind).map(found -> new UnreadColumn(position, found, null));
    }

    /** Throws {@link BadRowException} if the row's value here held its key back. */
    public void check(Row row, ColumnMapping columns, DateParser dates) {
        JsonNode value = row.at(position, ImportField.META);
        if (value == null || !holdsBack(row, value, columns, dates)) {
            return;
        }
        String heading = row.heading(position);
        String problem = switch (kind) {
            case FIELD ->
                "may be meant as '%1$s', and is not read. Use it with --column %1$s=%2$s."
                        .formatted(field == null ? "" : field.label(), heading);
            case START -> "says that the key does not work yet, and here it would work at once. Import it then.";
            case RESTRICTION -> "restricts the key in a way that an import cannot carry over.";
            case SECRET ->
                "stands beside the key, so the key may be only the public half of a pair, such as an OAuth"
                        + " client's or a signing key's id. That is no API key.";
        };
        throw new BadRowException(
                "'" + heading + "' " + problem + " If the key is safe without it, give --ignore '" + heading + "'.");
    }

    private boolean holdsBack(Row row, JsonNode value, ColumnMapping columns, DateParser dates) {
        if (field == ImportField.ENABLED) {
            return !CellParser.yesOrNo(value).orElse(false);
        } else if (CellParser.saysNothing(value)) {
            return false;
        } else if (field != null) {
            // The seconds left may stay beside the time that was made of them.
            boolean settled = columns.isChosen(field) || DateParser.isDuration(row.heading(position));
            return row.value(field)
                    .filter(read -> settled || read.equals(value))
                    .isEmpty();
        } else if (kind == Kind.SECRET) {
            return row.value(ImportField.KEY).filter(key -> !key.equals(value)).isPresent();
        } else if (kind == Kind.START) {
            return !isPast(value.asText(), dates);
        }
        return !value.toString().matches("\\[?\"\\*\"\\]?");
    }

    private static boolean isPast(String text, DateParser dates) {
        try {
            String time = dates.read(ImportField.CREATED_AT, text);
            return time == null || time.compareTo(Instant.now().toString()) <= 0;
        } catch (BadRowException unreadable) {
            return false;
        }
    }

    /** One letter added, dropped or changed, or two swapped. */
    private static boolean isOneSlipFrom(String typed, String meant) {
        int same = 0;
        while (same < Math.min(typed.length(), meant.length()) && typed.charAt(same) == meant.charAt(same)) {
            same++;
        }
        String a = typed.substring(same);
        String b = meant.substring(same);
        if (a.isEmpty() || b.isEmpty()) {
            return a.length() + b.length() == 1;
        }
        return a.substring(1).equals(b)
                || a.equals(b.substring(1))
                || a.substring(1).equals(b.substring(1))
                || (a.length() > 1 && b.equals("" + a.charAt(1) + a.charAt(0) + a.substring(2)));
    }
}
