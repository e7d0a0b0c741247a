package dev.keyward.cli.importing.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.cli.importing.formats.LineReader.Line;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JSON Lines, and JSON: lists of objects, bare or under a field as an API returns them, one after another. */
final class JsonRowReader {
    private static final Set<String> LIST_NAMES = Set.of("keys", "data", "items");
    private static final int MAX_OTHER_ENTRIES = 10_000;
    private static final int MAX_LEVELS_OF_COLUMNS = 4;
    private static final Pattern OPENING = Pattern.compile("\\[\\s*+(?:[{\\]\"/]|$)|\\{\\s*+(?:[\"}/]|$)");
    private static final Pattern WRAPPER = Pattern.compile("\"(?:keys|data|items)\"\\s*:\\s*\\[");
    private static final ObjectReader READER = Json.mapper()
            .reader()
            .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .with(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .with(JsonReadFeature.ALLOW_JAVA_COMMENTS);

    private final ColumnMapping columns;
    private final RowReader.Sink sink;
    private boolean morePages;

    JsonRowReader(ColumnMapping columns, RowReader.Sink sink) {
        this.columns = columns;
        this.sink = sink;
    }

    /** Which kind of JSON a file that starts like this is, if any. */
    static Optional<RowReader.Format> detect(String start) {
        List<String> lines = start.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("//"))
                .limit(2)
                .toList();
        if (!OPENING.matcher(String.join("\n", lines)).lookingAt()) {
            return Optional.empty();
        }
        boolean objectOnEachLine = lines.size() == 2
                && lines.stream().allMatch(line -> line.startsWith("{"))
                && !lines.get(0).endsWith("[")
                && !WRAPPER.matcher(lines.get(0)).find();
        return Optional.of(objectOnEachLine ? RowReader.Format.JSONL : RowReader.Format.JSON);
    }

    void readLines(LineReader lines) throws IOException {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            String text = CellParser.trim(line.text());
            if (text.isEmpty() || text.startsWith("//")) {
                continue;
            }
            JsonNode row = line.isTooLong() ? null : parseLine(text);
            if (row == null) {
                sink.unreadable(line.number(), null, "The line is not one valid JSON object, with each field once.");
            } else {
                emit(line.number(), row);
            }
        }
    }

    private static @Nullable JsonNode parseLine(String text) {
        try {
            return READER.with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text.endsWith(",") ? text.substring(0, text.length() - 1) : text);
        } catch (JsonProcessingException e) {
            return null;
        }
    }

    void readDocuments(Reader text) throws IOException {
        try (JsonParser parser = READER.createParser(text)) {
            try {
                while (parser.nextToken() != null) {
                    if (parser.hasToken(JsonToken.START_ARRAY)) {
                        readRows(parser);
                    } else if (parser.hasToken(JsonToken.START_OBJECT)) {
                        readRowOrWrapper(parser);
                    } else {
                        emit(line(parser), READER.readTree(parser));
                    }
                }
            } catch (JsonProcessingException e) {
                // Jackson's message quotes the text, which may be a secret.
                sink.unreadable(
                        parser.currentLocation().getLineNr(),
                        null,
                        "The JSON is broken, cut short or repeats a field near column "
                                + parser.currentLocation().getColumnNr()
                                + ", so nothing after it was read. Repair it, and run the import again.");
            }
        }
        if (morePages) {
            sink.warn("The file's last list says that it has a next page. Import the other pages too.");
        }
    }

    private void readRows(JsonParser parser) throws IOException {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            emit(line(parser), READER.readTree(parser));
        }
    }

    private void readRowOrWrapper(JsonParser parser) throws IOException {
        long line = line(parser);
        ObjectNode rest = Json.object();
        JsonEnvelope wrapper = new JsonEnvelope(line, columns);
        try {
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                if (parser.nextToken() != JsonToken.START_ARRAY || columns.isLeftOut(name)) {
                    rest.set(name, READER.readTree(parser));
                } else if (LIST_NAMES.contains(name) && !rowOf(rest).layout().hasSecret()) {
                    wrapper.beginList(name, line(parser));
                    readRows(parser);
                } else {
                    readList(parser, name, rest, wrapper);
                }
            }
        } catch (JsonProcessingException broken) {
            // The rows before the break are kept, so what was said of them must hold.
            if (wrapper.hasList()) {
                sink.ignored(wrapper.check(rowOf(rest)));
            }
            throw broken;
        }
        if (wrapper.hasList()) {
            Row beside = rowOf(rest);
            sink.ignored(wrapper.check(beside));
            morePages = JsonEnvelope.hasNextPage(beside);
        } else if (rest.has("_format_version")) {
            throw UnsupportedFormats.deck("JSON");
        } else {
            emit(line, rest);
        }
    }

    /** Reads a list as rows if its first entry has a secret; otherwise it is a value of the object around it. */
    private void readList(JsonParser parser, String name, ObjectNode around, JsonEnvelope wrapper) throws IOException {
        ArrayNode value = around.putArray(name);
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            long line = line(parser);
            JsonNode entry = READER.readTree(parser);
            if (value.isEmpty() && rowOf(entry).layout().hasSecret()) {
                around.remove(name);
                wrapper.beginList(name, line);
                emit(line, entry);
                readRows(parser);
                return;
            } else if (value.size() < MAX_OTHER_ENTRIES) {
                value.add(entry);
            }
        }
    }

    private void emit(long line, JsonNode row) {
        if (row.isObject()) {
            sink.row(line, rowOf(row));
        } else {
            sink.unreadable(line, null, "A row must be an object, such as {\"owner\": \"...\", \"key\": \"...\"}.");
        }
    }

    private Row rowOf(JsonNode object) {
        List<String> headings = new ArrayList<>();
        List<JsonNode> cells = new ArrayList<>();
        flatten(object, "", 1, headings, cells);
        return new Row(columns.layout(headings), cells);
    }

    /** An object that is no field's value gives a column for each of its own, such as {@code consumer.id}. */
    private void flatten(JsonNode object, String path, int level, List<String> headings, List<JsonNode> cells) {
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            String heading = path + field.getKey();
            if (field.getValue().isObject()
                    && level < MAX_LEVELS_OF_COLUMNS
                    && !columns.isLeftOut(heading)
                    && holdsNoObject(columns.layout(List.of(heading)))) {
                flatten(field.getValue(), heading + ".", level + 1, headings, cells);
            } else {
                headings.add(heading);
                cells.add(field.getValue());
            }
        }
    }

    /** Credits are a number here, and an object in Unkey's API. */
    private static boolean holdsNoObject(ColumnMapping.Layout column) {
        return column.positions().isEmpty() || column.has(ImportField.CREDITS);
    }

    private static long line(JsonParser parser) {
        return parser.currentTokenLocation().getLineNr();
    }
}
