package dev.keyward.cli.importing.columns;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.keyward.schemas.codec.Json;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads single values as databases, spreadsheets and people spell them. */
public final class CellParser {
    /** Stands for bytes that have no reading, so that only the rows that need them fail. No text holds it. */
    public static final char UNREADABLE = '\uFFFF';

    private static final Set<String> YES = Set.of("true", "t", "yes", "y", "1", "1.0", "on");
    private static final Set<String> NO = Set.of("false", "f", "no", "n", "0", "0.0", "off");
    private static final Pattern LIST_SEPARATOR = Pattern.compile("[\\s,;]+");
    private static final Pattern LIST_ITEM =
            Pattern.compile("[\\s,;]*+(\"[^\"\\\\]*+\"|'[^'\\\\]*+'|[^\\s,;\"'\\[\\]{}]++)(?=[\\s,;\\]}])");
    private static final Pattern LIST_END = Pattern.compile("[\\s,;]*+[\\]}]");
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}(\\.\\d{1,20})?([eE]\\+?\\d{1,2})?");

    private CellParser() {}

    /** Removes white space at the ends, also the invisible kinds that copying and fixed-width exports leave. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** The trimmed value, or null where the cell is empty or a database's word for that. */
    static @Nullable JsonNode present(ImportField field, JsonNode cell) {
        if (cell.isNull()) {
            return null;
        }
        String text = cell.isTextual() ? trim(cell.textValue()) : cell.toString();
        if (text.indexOf(UNREADABLE) >= 0) {
            throw new BadRowException(
                    field, "is not UTF-8 or Western text. Name the file's encoding, such as --encoding windows-1251.");
        }
        if (!cell.isTextual()) {
            return cell;
        }
        boolean absent = text.isEmpty()
                || text.equals("\\N")
                || text.equals("NULL")
                || (!field.isFreeText() && text.equals("null"));
        return absent ? null : TextNode.valueOf(text);
    }

    static String text(ImportField field, JsonNode value) {
        if (value.isContainerNode()) {
            throw new BadRowException(field, "must be text, not a list or an object.");
        }
        return value.asText();
    }

    public static boolean isNo(String text) {
        return NO.contains(text.toLowerCase(Locale.ROOT));
    }

    /** An empty list or object, "no" or "never". */
    public static boolean saysNothing(JsonNode value) {
        String text = value.asText();
        return value.isContainerNode()
                ? value.isEmpty()
                : text.isEmpty() || text.equals("[]") || text.equals("{}") || isNo(text) || DateParser.isNever(text);
    }

    /** Exports write {@code ="007"} to keep a spreadsheet from taking an id for a number. */
    static String withoutTextFormula(String text) {
        return text.length() > 3 && text.startsWith("=\"") && text.indexOf('"', 2) == text.length() - 1
                ? text.substring(2, text.length() - 1)
                : text;
    }

    public static Optional<BigDecimal> number(Row row, ImportField field) {
        return row.text(field).map(text -> {
            if (!NUMBER.matcher(text).matches()) {
                throw new BadRowException("'" + row.heading(field) + "' must be a number, such as 1200, or empty.");
            }
            return new BigDecimal(text);
        });
    }

    public static Optional<Boolean> yesOrNo(JsonNode value) {
        String word = value.asText().toLowerCase(Locale.ROOT);
        return YES.contains(word) || NO.contains(word) ? Optional.of(YES.contains(word)) : Optional.empty();
    }

    /** A JSON list, a PostgreSQL array, or words. {@code {"files": ["read"]}} gives {@code files:read}. */
    public static JsonNode list(ImportField field, JsonNode value) {
        String text = value.asText();
        JsonNode parsed = text.startsWith("[") || text.startsWith("{") ? parseJson(text) : value;
        if (parsed != null && parsed.isArray()) {
            return parsed;
        }
        ArrayNode list = Json.mapper().createArrayNode();
        if (parsed != null && parsed.isObject()) {
            for (Map.Entry<String, JsonNode> resource : parsed.properties()) {
                if (!resource.getValue().isArray()) {
                    throw notAList(field);
                }
                resource.getValue().forEach(action -> list.add(resource.getKey() + ":" + text(field, action)));
            }
            if (list.toString().contains("*")) {
                throw new BadRowException(
                        field,
                        "has a * in an object of lists, where better-auth takes it for a plain word. Here it would be a"
                                + " wildcard. Name each action, or write a list such as [\"files:*\"] if you mean that.");
            }
            return list;
        }
        if (parsed == null) {
            return bracketed(field, text);
        }
        LIST_SEPARATOR.splitAsStream(text).filter(word -> !word.isEmpty()).forEach(list::add);
        return list;
    }

    /** A flat list as PostgreSQL or Python prints it. Cut into words, "no admin" or {'admin': False} would give admin. */
    private static ArrayNode bracketed(ImportField field, String text) {
        ArrayNode list = Json.mapper().createArrayNode();
        Matcher item = LIST_ITEM.matcher(text).region(1, text.length());
        while (item.lookingAt()) {
            String written = item.group(1);
            boolean quoted = written.startsWith("\"") || written.startsWith("'");
            list.add(quoted ? written.substring(1, written.length() - 1) : written);
            item.region(item.end(), text.length());
        }
        if (!item.usePattern(LIST_END).matches()) {
            throw notAList(field);
        }
        return list;
    }

    private static BadRowException notAList(ImportField field) {
        return new BadRowException(
                field, "must be a list, or an object of lists in JSON, such as {\"files\": [\"read\"]}.");
    }

    /** A JSON value, which may be held in text, even twice over. */
    public static JsonNode json(ImportField field, JsonNode value, String example) {
        JsonNode parsed = value;
        for (int depth = 0; depth < 2 && parsed != null && parsed.isTextual(); depth++) {
            parsed = parseJson(parsed.textValue());
        }
        if (parsed == null) {
            throw new BadRowException(field, "must be JSON, such as " + example + ".");
        }
        return parsed;
    }

    /** Rate limits, whose numbers may be in quotes. */
    public static JsonNode limits(ImportField column, JsonNode value) {
        JsonNode limits = json(column, value, "[{\"limit\": 60, \"windowSeconds\": 60}]");
        for (JsonNode limit : limits) {
            for (Map.Entry<String, JsonNode> field : limit.properties()) {
                if (field.getValue().isTextual() && field.getValue().asText().matches("\\d{1,18}")) {
                    field.setValue(
                            LongNode.valueOf(Long.parseLong(field.getValue().asText())));
                }
            }
        }
        return limits;
    }

    static @Nullable JsonNode parseJson(String text) {
        try {
            JsonNode parsed = Json.mapper().readTree(text);
            return parsed.isMissingNode() ? null : parsed;
        } catch (JsonProcessingException e) {
            return null;
        }
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
    }
}
