package dev.keyward.schemas.documents;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.io.IOException;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/** A caller's JSON or YAML, parsed within bounds. No refusal quotes it, since it may hold a secret. */
public final class Document {
    private static final int MAX_LEVELS = 64;
    private static final int MAX_DIGITS = 1_000;

    /** Each takes 100 bytes in a tree, for two in the body. The largest space has 8,200, and the largest key 4,200. */
    private static final int MAX_CONTAINERS = 10_000;

    /** Where SnakeYAML stops, as if the text were invalid. */
    private static final int MAX_YAML_BYTES = 3 << 20;

    private static final StreamReadConstraints BOUNDS = StreamReadConstraints.builder()
            .maxNestingDepth(MAX_LEVELS)
            .maxNumberLength(MAX_DIGITS)
            .build();
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(BOUNDS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();
    private static final YAMLFactory YAML = YAMLFactory.builder()
            .streamReadConstraints(BOUNDS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(YAMLParser.Feature.PARSE_BOOLEAN_LIKE_WORDS_AS_STRINGS)
            .enable(YAMLParser.Feature.EMPTY_STRING_AS_NULL)
            .build();
    private static final YAMLFactory EXPANDING_YAML = new ExpandingYamlFactory(YAML);
    private static final ObjectReader TREES = Json.mapper().readerFor(JsonNode.class);
    private static final Pattern OCTAL = Pattern.compile("[-+]?0[0-9_]+");

    interface Walk<T> {
        T over(JsonParser parser) throws IOException;
    }

    private final byte[] body;
    private final boolean yaml;
    private final JsonFactory parsers;

    private Document(byte[] body, JsonFactory parsers) {
        this.body = body;
        this.yaml = parsers instanceof YAMLFactory;
        this.parsers = parsers;
    }

    /** Parses JSON, unless the type says YAML: {@code curl -d} sends a form type. An empty body is an empty object. */
    public static JsonNode parse(byte[] body, @Nullable String contentType) {
        return of(body, contentType).tree();
    }

    /** As {@link #parse}, for a space file. In YAML it may have aliases and merge keys, within a bound. */
    public static JsonNode parseWithAliases(byte[] body, @Nullable String contentType) {
        return withAliases(body, contentType).tree();
    }

    static Document of(byte[] body, @Nullable String contentType) {
        return new Document(body, isYaml(contentType) ? YAML : JSON);
    }

    /** As {@link #of}, but YAML may have aliases and merge keys. One that has none is not held in memory for them. */
    private static Document withAliases(byte[] body, @Nullable String contentType) {
        Document plain = of(body, contentType);
        return plain.yaml && body.length <= MAX_YAML_BYTES && plain.sharesValues()
                ? new Document(body, EXPANDING_YAML)
                : plain;
    }

    private JsonNode tree() {
        refuseYamlTraps();
        if (body.length > 2 * MAX_CONTAINERS || parsers instanceof ExpandingYamlFactory) {
            walk(Document::refuseSwelling);
        }
        return walk(parser -> parser.nextToken() == null ? Json.object() : TREES.<JsonNode>readValue(parser));
    }

    /** The line of a field such as {@code gateway.routes[2].scopes[0]} or, if it is absent, of its nearest parent. */
    public static OptionalInt lineOf(byte[] body, @Nullable String contentType, String fieldPath) {
        try {
            return withAliases(body, contentType).walk(parser -> nearestLine(parser, fieldPath));
        } catch (RefusedException unparsable) {
            return OptionalInt.empty();
        }
    }

    JsonParser parser() throws IOException {
        return parsers.createParser(body);
    }

    /** Runs a parser over it, and turns what the parser throws into a refusal that gives the place. */
    <T> T walk(Walk<T> walk) {
        try (JsonParser parser = parser()) {
            try {
                return walk.over(parser);
            } catch (IOException | NumberFormatException e) {
                throw unparsable(e, parser.currentLocation());
            }
        } catch (IOException e) {
            throw new RefusedException(ErrorCode.INVALID_REQUEST, "The body is not text. Send UTF-8.");
        }
    }

    void refuseYamlTraps() {
        if (yaml && body.length > MAX_YAML_BYTES) {
            throw new RefusedException(ErrorCode.TOO_LARGE, "A YAML body may take at most 3 MiB. Send JSON, or less.");
        }
        if (yaml) {
            walk(Document::refuseAliasesAndOctals);
        }
    }

    private static boolean isYaml(@Nullable String contentType) {
        if (contentType == null || contentType.startsWith("application/json")) {
            return false;
        }
        String type = contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        return type.endsWith("yaml") || type.endsWith("yml");
    }

    private static JsonParser refuseSwelling(JsonParser parser) throws IOException {
        int containers = 0;
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (token.isStructStart() && ++containers > MAX_CONTAINERS) {
                throw new RefusedException(
                        ErrorCode.TOO_LARGE, "The body may have at most 10,000 lists and objects. Send less.");
            }
        }
        return parser;
    }

    /** Jackson's parser would not do here: it fails on an alias as the name of a field. */
    private boolean sharesValues() {
        Parser events = new ParserImpl(new StreamReader(new String(body, UTF_8)), new LoaderOptions());
        try {
            for (int level = 0; events.peekEvent() != null && level <= MAX_LEVELS; ) {
                Event event = events.getEvent();
                if (YamlAliases.needsExpanding(event)) {
                    return true;
                }
                level += event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
            }
            return false;
        } catch (YAMLException | NumberFormatException invalid) {
            // Reading it as a plain document gives the place.
            return false;
        }
    }

    /** Jackson would read an alias as its own name, and 010 as eight. */
    private static JsonParser refuseAliasesAndOctals(JsonParser parser) throws IOException {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            if (((YAMLParser) parser).isCurrentAlias()) {
                throw invalid(
                        "uses a YAML alias",
                        parser,
                        "Only a space file may. Write the value out, and put text that starts with * in quotes.");
            }
            if (token == JsonToken.VALUE_NUMBER_INT
                    && OCTAL.matcher(parser.getText()).matches()) {
                throw invalid("has a number that starts with 0", parser, "Drop the zero, or put it in quotes.");
            }
            // The parser bounds the text, but a hex number has more digits once it is written as JSON.
            if (token == JsonToken.VALUE_NUMBER_INT
                    && parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                    && parser.getBigIntegerValue().abs().toString().length() > MAX_DIGITS) {
                throw new StreamConstraintsException("too many digits");
            }
        }
        return parser;
    }

    private RefusedException unparsable(Exception cause, JsonLocation at) {
        int line = at.getLineNr();
        int column = at.getColumnNr();
        if (cause instanceof StreamConstraintsException) {
            String bounds =
                    "Nest at most " + MAX_LEVELS + " levels deep, and keep numbers to " + MAX_DIGITS + " digits.";
            return invalid("is too deep or has too long a value", line, column, bounds);
        }
        if (cause instanceof JsonParseException syntax
                && String.valueOf(syntax.getOriginalMessage()).startsWith("Duplicate field")) {
            return invalid("names a field twice", line, column, "Keep one.");
        }
        if (cause.getCause() instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
            Mark mark = marked.getProblemMark();
            line = mark.getLine() + 1;
            column = mark.getColumn() + 1;
        }
        return yaml
                ? invalid(
                        "is not valid YAML",
                        line,
                        column,
                        "Send one document in UTF-8, indent with spaces, and put text with * { } or : in quotes.")
                : invalid(
                        "is not valid JSON",
                        line,
                        column,
                        "Check its quotes, commas and brackets. YAML needs Content-Type: application/yaml.");
    }

    private static RefusedException invalid(String problem, JsonParser parser, String remedy) {
        JsonLocation at = parser.currentTokenLocation();
        return invalid(problem, at.getLineNr(), at.getColumnNr(), remedy);
    }

    private static RefusedException invalid(String problem, int line, int column, String remedy) {
        return refusal(ErrorCode.INVALID_REQUEST, problem, line, column, remedy);
    }

    static RefusedException refusal(ErrorCode code, String problem, Mark at, String remedy) {
        return refusal(code, problem, at.getLine() + 1, at.getColumn() + 1, remedy);
    }

    private static RefusedException refusal(ErrorCode code, String problem, int line, int column, String remedy) {
        return new RefusedException(
                code,
                "The body " + problem + " at line " + Math.max(1, line) + ", column " + Math.max(1, column) + ". "
                        + remedy);
    }

    private static OptionalInt nearestLine(JsonParser parser, String fieldPath) throws IOException {
        OptionalInt line = OptionalInt.empty();
        int matched = 0;
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
            JsonStreamContext context = parser.getParsingContext();
            String path = pathOf(token.isStructStart() ? context.getParent() : context);
            if (path.length() > matched
                    && fieldPath.startsWith(path)
                    && (path.length() == fieldPath.length() || ".[".indexOf(fieldPath.charAt(path.length())) >= 0)) {
                matched = path.length();
                line = OptionalInt.of(parser.currentTokenLocation().getLineNr());
            }
            if (matched == fieldPath.length()) {
                break;
            }
            if (!fieldPath.startsWith(path)) {
                parser.skipChildren();
            }
        }
        return line;
    }

    private static String pathOf(JsonStreamContext context) {
        if (context.inRoot()) {
            return "";
        }
        String parent = pathOf(context.getParent());
        return context.inArray()
                ? parent + "[" + context.getCurrentIndex() + "]"
                : (parent.isEmpty() ? "" : parent + ".") + context.getCurrentName();
    }
}
