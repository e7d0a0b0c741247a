package dev.keyward.cli.importing.formats;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.cli.importing.convert.SourceStatus;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.fields.FieldKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The object around a list of keys. It may say where the list lies among pages, but nothing about the keys. */
final class JsonEnvelope {
    /** An API's envelope has these for itself. */
    private static final Set<ImportField> HARMLESS = Stream.concat(
                    ImportField.ofKinds(FieldKind.NAME, FieldKind.TEXT).stream(),
                    Stream.of(
                            ImportField.META, ImportField.CREATED_AT, ImportField.LAST_USED_AT, ImportField.REMAINING))
            .collect(Collectors.toUnmodifiableSet());

    private static final Pattern OUT_OF_USE = Pattern.compile(
            "revoked|deleted|removed|disabled|inactive|expired|suspended|blocked|banned|archived|leaked|compromised");
    private static final Pattern NEXT_PAGE =
            Pattern.compile("(pagination|paging|links)?(next(cursor|token|page|pagetoken|link)?|hasmore)|position");
    private static final Pattern PAGING = Pattern.compile(
            "(pagination|paging|links).*|total.*|count|page.*|perpage|limit|offset|size|cursor|prev.*|meta|status");

    private final long line;
    private final ColumnMapping columns;
    private @Nullable String list;

    JsonEnvelope(long line, ColumnMapping columns) {
        this.line = line;
        this.columns = columns;
    }

    boolean hasList() {
        return list != null;
    }

    /** A list's name may be all that tells its keys from others. */
    void beginList(String name, long at) {
        if (OUT_OF_USE.matcher(ImportField.plain(name)).find()) {
            throw new CommandFailure(
                    ("Line %s: the list '%s' seems to hold keys that are out of use. Nothing was imported."
                                    + " Remove it, or put its keys with the others and mark each, as with \"revoked\": true.")
                            .formatted(at, Redaction.quotable(name)));
        } else if (list != null) {
            throw new CommandFailure(("Line %s: '%s' is a second list of keys beside '%s', and what sets them apart"
                            + " would be lost. Nothing was imported. Import each list by itself.")
                    .formatted(at, Redaction.quotable(name), Redaction.quotable(list)));
        }
        list = name;
    }

    /** Refuses the file if fields beside the list bear on its keys, and returns the others that are not about paging. */
    List<String> check(Row beside) {
        List<String> bearing = new ArrayList<>();
        List<String> others = new ArrayList<>();
        for (int i = 0; i < beside.cells().size(); i++) {
            JsonNode value = beside.cells().get(i);
            String heading = beside.layout().headings().get(i);
            String plain = ImportField.plain(heading);
            if (value.isNull() || columns.isLeftOut(heading)) {
                continue;
            }
            if (bearsOnKeys(heading, value) || bearsOnKeys(heading.substring(heading.lastIndexOf('.') + 1), value)) {
                bearing.add("'" + Redaction.quotable(heading) + "'");
            } else if (!NEXT_PAGE.matcher(plain).matches()
                    && !PAGING.matcher(plain).matches()) {
                others.add(heading);
            }
        }
        if (!bearing.isEmpty()) {
            throw new CommandFailure(
                    ("Line %s: beside the list of keys, the object has %s, which would not apply to them."
                                    + " Nothing was imported. Move each such field into the keys, or give --ignore NAME if it is"
                                    + " not about them.")
                            .formatted(line, String.join(", ", bearing)));
        }
        return others;
    }

    static boolean hasNextPage(Row beside) {
        return IntStream.range(0, beside.cells().size())
                .anyMatch(i -> NEXT_PAGE
                                .matcher(beside.layout().plainHeadings().get(i))
                                .matches()
                        && !beside.cells().get(i).isNull()
                        && !CellParser.saysNothing(beside.cells().get(i)));
    }

    private static boolean isAboutThePage(String heading) {
        String plain = ImportField.plain(heading);
        return !plain.matches("meta|status") && PAGING.matcher(plain).matches();
    }

    private boolean bearsOnKeys(String heading, JsonNode value) {
        ColumnMapping.Layout alone = columns.layout(List.of(heading));
        if (value.isObject() && alone.has(ImportField.META)) {
            // An envelope's meta tells of the page. Whatever else it says would be lost.
            return value.properties().stream()
                    .filter(field -> !field.getValue().isNull() && !isAboutThePage(field.getKey()))
                    .anyMatch(field -> bearsOnKeys(field.getKey(), field.getValue()));
        } else if (alone.has(ImportField.STATUS)) {
            return SourceStatus.isOutOfUse(value.asText());
        } else if (alone.has(ImportField.ENABLED)) {
            return !CellParser.yesOrNo(value).orElse(false);
        } else if (alone.has(ImportField.SCOPES)
                || alone.has(ImportField.ALLOWED_IPS)
                || alone.has(ImportField.OWNER)) {
            return true;
        }
        return !CellParser.saysNothing(value)
                && (!HARMLESS.containsAll(alone.positions().keySet())
                        || !alone.unread().isEmpty()
                        || (value.isArray()
                                && OUT_OF_USE
                                        .matcher(ImportField.plain(heading))
                                        .find()));
    }
}
