package dev.keyward.schemas.codec;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The one JSON mapper. Numbers keep their digits, times are RFC 3339, null record components are left out, and a
 * record component that is not {@code @Nullable} must be present.
 */
public final class Json {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .addModule(new TimeAndNumberModule())
            .annotationIntrospector(new RequiredUnlessNullable())
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .build();

    private Json() {}

    public static JsonMapper mapper() {
        return MAPPER;
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static byte[] bytes(Object value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("Cannot write a " + value.getClass().getSimpleName() + " as JSON", e);
        }
    }

    /** The value as a tree; null becomes JSON's null. */
    public static JsonNode tree(@Nullable Object value) {
        return value == null ? MAPPER.nullNode() : read(bytes(value), JsonNode.class);
    }

    /** A record as a JSON object. */
    public static ObjectNode objectOf(Object value) {
        return (ObjectNode) tree(value);
    }

    /** Reads bytes that Keyward stored. Callers' input goes through {@code InputObject}. */
    public static <T> T read(byte[] json, Class<T> type) {
        T value;
        try {
            value = MAPPER.readValue(json, type);
        } catch (IOException e) {
            // Jackson's message quotes the input, which may hold anything: give the place only.
            String place = e instanceof JsonMappingException mapping
                            && !mapping.getPath().isEmpty()
                    ? " at '"
                            + mapping.getPath()
                                    .get(mapping.getPath().size() - 1)
                                    .getFieldName() + "'"
                    : "";
            throw new UnreadableRecordException("not a valid " + type.getSimpleName() + place);
        }
        if (value == null) {
            throw new UnreadableRecordException("null is not a valid " + type.getSimpleName());
        }
        return value;
    }

    public static <T> T read(JsonNode tree, Class<T> type) {
        return read(bytes(tree), type);
    }

    /** Applies a JSON merge patch (RFC 7396), and changes neither argument. */
    public static ObjectNode merge(JsonNode target, ObjectNode patch) {
        ObjectNode merged = target instanceof ObjectNode existing ? object().setAll(existing) : object();
        for (Map.Entry<String, JsonNode> field : patch.properties()) {
            if (field.getValue().isNull()) {
                merged.remove(field.getKey());
            } else if (field.getValue() instanceof ObjectNode inner) {
                merged.set(field.getKey(), merge(merged.path(field.getKey()), inner));
            } else {
                merged.set(field.getKey(), field.getValue());
            }
        }
        return merged;
    }
}
