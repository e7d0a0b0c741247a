package dev.keyward.schemas.requests;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.keys.Digest;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a row of an import says of its key, reduced to digests, to compare it with another row of the same secret. */
public record RowFingerprint(List<Digest> values) {
    /** The name that stands for none. */
    public static final String NO_NAME = "Imported key";

    private static final List<String> ACCESS =
            Stream.concat(Stream.of("revoked", "credits"), settings(true)).toList();

    private static final List<String> FIELDS = Stream.of(ACCESS.stream(), Stream.of("owner"), settings(false))
            .flatMap(names -> names)
            .toList();

    public static RowFingerprint of(JsonNode row) {
        return new RowFingerprint(FIELDS.stream()
                .map(field -> Digest.of(spelling(field, row.path(field)).getBytes(UTF_8)))
                .toList());
    }

    /** The fields that differ. Between a revoked key and another, nothing else matters. */
    public List<String> differences(RowFingerprint other) {
        List<String> fields = IntStream.range(0, FIELDS.size())
                .filter(i -> !values.get(i).equals(other.values.get(i)))
                .mapToObj(FIELDS::get)
                .toList();
        return fields.contains("revoked") ? List.of("revoked") : fields;
    }

    /** Whether the two rows leave open what the key may do. */
    public boolean contradicts(RowFingerprint other) {
        return differences(other).stream().anyMatch(ACCESS::contains);
    }

    /** Fields as a message names them. */
    public static String quoted(List<String> fields) {
        return fields.stream().collect(Collectors.joining("', '", "'", "'"));
    }

    private static String spelling(String field, JsonNode value) {
        if (value.isMissingNode() || (value.isNull() && !field.equals("scopes"))) {
            return field.equals("enabled") ? "true" : field.equals("revoked") ? "false" : "";
        }
        return value.isArray()
                ? value.valueStream()
                        .map(JsonNode::toString)
                        .sorted()
                        .distinct()
                        .collect(Collectors.joining(",", "[", "]"))
                : value.toString();
    }

    private static Stream<String> settings(boolean bearingOnAccess) {
        return KeyField.accessFirst().stream()
                .filter(field -> field.kind().bearsOnAccess() == bearingOnAccess)
                .map(KeyField::json);
    }
}
