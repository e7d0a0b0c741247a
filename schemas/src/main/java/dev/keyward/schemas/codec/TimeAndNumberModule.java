package dev.keyward.schemas.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.util.regex.Pattern;

/** Teaches Jackson RFC 3339 instants, and trees whose numbers are written back as they were read. */
final class TimeAndNumberModule extends SimpleModule {
    private static final long serialVersionUID = 1L;
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?");

    TimeAndNumberModule() {
        addSerializer(Instant.class, new JsonSerializer<>() {
            @Override
            public void serialize(Instant time, JsonGenerator json, SerializerProvider provider) throws IOException {
                json.writeString(Rfc3339.format(time));
            }
        });
        addDeserializer(Instant.class, new JsonDeserializer<>() {
            @Override
            public Instant deserialize(JsonParser parser, DeserializationContext context) throws IOException {
                return Rfc3339.parse(parser.getText());
            }
        });
        addDeserializer(JsonNode.class, new JsonDeserializer<>() {
            @Override
            public JsonNode deserialize(JsonParser parser, DeserializationContext context) throws IOException {
                return readTree(parser, context);
            }

            @Override
            public JsonNode getNullValue(DeserializationContext context) {
                return NullNode.getInstance();
            }
        });
        addDeserializer(ObjectNode.class, new JsonDeserializer<>() {
            @Override
            public ObjectNode deserialize(JsonParser parser, DeserializationContext context) throws IOException {
                return readTree(parser, context) instanceof ObjectNode object
                        ? object
                        : context.reportInputMismatch(ObjectNode.class, "expected an object");
            }
        });
    }

    private static JsonNode readTree(JsonParser parser, DeserializationContext context) throws IOException {
        JsonNodeFactory nodes = context.getNodeFactory();
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = nodes.objectNode();
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    parser.nextToken();
                    object.set(name, readTree(parser, context));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = nodes.arrayNode();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(readTree(parser, context));
                }
                yield array;
            }
            case VALUE_STRING -> nodes.textNode(parser.getText());
            case VALUE_TRUE, VALUE_FALSE -> nodes.booleanNode(parser.getBooleanValue());
            case VALUE_NULL -> nodes.nullNode();
            case VALUE_NUMBER_INT ->
                switch (parser.getNumberType()) {
                    case INT ->
                        parser.getIntValue() == 0 && parser.getText().equals("-0")
                                ? nodes.pojoNode(new Digits("-0"))
                                : nodes.numberNode(parser.getIntValue());
                    case LONG -> nodes.numberNode(parser.getLongValue());
                    default -> nodes.numberNode(parser.getBigIntegerValue());
                };
            // A decimal is kept as its text: no numeric type gives back both 1.10 and 0.0000001 as written.
            case VALUE_NUMBER_FLOAT ->
                JSON_NUMBER.matcher(parser.getText()).matches()
                        ? nodes.pojoNode(new Digits(parser.getText()))
                        : nodes.numberNode(parser.getDecimalValue());
            default -> context.reportInputMismatch(JsonNode.class, "expected a JSON value");
        };
    }

    /** A number as it was written. Jackson's own raw value has no text for {@link JsonNode#asText}, and no YAML form. */
    private record Digits(String text) implements JsonSerializable {
        @Override
        public void serialize(JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeNumber(text);
        }

        @Override
        public void serializeWithType(JsonGenerator out, SerializerProvider provider, TypeSerializer types)
                throws IOException {
            serialize(out, provider);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
