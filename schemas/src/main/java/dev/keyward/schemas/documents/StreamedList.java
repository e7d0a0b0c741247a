package dev.keyward.schemas.documents;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A body of the form {@code {"field": [item, ...]}} that may be too large to hold as one tree: 8 MiB of
 * {@code [[[]]],...} would take 400. It is checked in one pass, and then read a slice at a time.
 */
public final class StreamedList {
    /** No key is as large: its {@code meta} has at most 8,192, and the rest under 500. */
    private static final int MAX_TOKENS_PER_ITEM = 20_000;

    private static final int TOKENS_PER_SLICE = 200_000;
    private static final ObjectReader ITEMS =
            Json.mapper().readerFor(JsonNode.class).without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** Takes consecutive items. One with too many tokens is a missing node. */
    public interface Slices {
        void accept(List<JsonNode> items) throws InterruptedException;
    }

    private final Document document;
    private final int[] tokensByItem;
    private int size;

    private StreamedList(Document document, int maxItems) {
        this.document = document;
        this.tokensByItem = new int[maxItems];
    }

    /** Refuses a body that cannot be parsed or has another form. One with more than {@code maxItems} can only be counted. */
    public static StreamedList of(byte[] body, @Nullable String contentType, String field, int maxItems) {
        StreamedList list = new StreamedList(Document.of(body, contentType), maxItems);
        list.document.refuseYamlTraps();
        var unused = list.document.walk(parser -> list.survey(parser, field));
        return list;
    }

    public int size() {
        return size;
    }

    public void forEachSlice(Slices slices) throws InterruptedException {
        try (JsonParser parser = document.parser()) {
            while (parser.currentToken() != JsonToken.START_ARRAY) {
                parser.nextToken();
            }
            for (int from = 0; from < size; ) {
                List<JsonNode> slice = readSlice(parser, from);
                from += slice.size();
                slices.accept(slice);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("The first pass accepted this body", e);
        }
    }

    private List<JsonNode> readSlice(JsonParser parser, int from) throws IOException {
        List<JsonNode> slice = new ArrayList<>();
        for (int item = from, tokens = 0; item < size && tokens < TOKENS_PER_SLICE; tokens += tokensByItem[item++]) {
            parser.nextToken();
            if (tokensByItem[item] > MAX_TOKENS_PER_ITEM) {
                parser.skipChildren();
                slice.add(Json.mapper().missingNode());
            } else {
                slice.add(ITEMS.readValue(parser));
            }
        }
        return slice;
    }

    /** The form is judged by {@link InputObject}, on stand-ins, so that the refusals read as those of any other body. */
    private int survey(JsonParser parser, String field) throws IOException {
        JsonToken first = parser.nextToken();
        ObjectNode outline = Json.object();
        var unused = InputObject.of(first == null || first == JsonToken.START_OBJECT ? outline : Json.tree(0), field);
        while (first != null && parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            boolean isList = parser.nextToken() == JsonToken.START_ARRAY;
            outline.set(name, isList ? outline.arrayNode() : Json.tree(0));
            var unusedItems = InputObject.of(outline, field).required(field).list(0, InputValue::json);
            for (; parser.nextToken() != JsonToken.END_ARRAY; size++) {
                int tokens = passValue(parser);
                if (size < tokensByItem.length) {
                    tokensByItem[size] = tokens;
                }
            }
        }
        if (parser.nextToken() != null) {
            throw new JsonParseException(parser, "More follows the body");
        }
        var unusedList = InputObject.of(outline, field).required(field);
        return size;
    }

    /** Decodes each text and number on the way, so that the second pass cannot fail after it has had effects. */
    private static int passValue(JsonParser parser) throws IOException {
        int depth = 0;
        for (int tokens = 1; ; tokens++, parser.nextToken()) {
            JsonToken token = parser.currentToken();
            if (token == null) {
                throw new JsonParseException(parser, "The body ends early");
            } else if (token.isNumeric()) {
                JsonNode unused = ITEMS.readValue(parser);
            } else {
                parser.finishToken();
            }
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            if (depth == 0) {
                return tokens;
            }
        }
    }
}
