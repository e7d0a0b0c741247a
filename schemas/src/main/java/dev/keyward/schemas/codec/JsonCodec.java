package dev.keyward.schemas.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Stores a record as a JSON object whose first field, {@code v}, is the lowest format version that can say it.
 */
public final class JsonCodec<T> {
    private static final byte[] FIRST_OPENING = opening(1);

    private final Class<T> type;
    private final int newestVersion;

    public JsonCodec(Class<T> type) {
        this(type, FormatVersions.newestOf(type));
    }

    public JsonCodec(Class<T> type, int newestVersion) {
        this.type = type;
        this.newestVersion = newestVersion;
    }

    public byte[] encode(T value) {
        int version = FormatVersions.of(value);
        if (version > newestVersion) {
            throw new IllegalStateException("The format of " + type.getSimpleName() + " has no version " + version);
        }
        byte[] json = Json.bytes(value);
        if (json.length == "{}".length()) {
            // Every component is null, so no field follows the version's comma.
            return ("{\"v\":" + version + "}").getBytes(US_ASCII);
        }
        byte[] opening = version == 1 ? FIRST_OPENING : opening(version);
        byte[] stored = Arrays.copyOf(opening, opening.length + json.length - 1);
        System.arraycopy(json, 1, stored, opening.length, json.length - 1);
        return stored;
    }

    /** Reads a record, or throws {@link UnreadableRecordException}. */
    public T decode(byte @Nullable [] stored) {
        if (stored == null) {
            throw new UnreadableRecordException("the " + type.getSimpleName() + " has no value");
        }
        if (Arrays.mismatch(stored, FIRST_OPENING) != FIRST_OPENING.length) {
            long version = Json.read(stored, JsonNode.class).path("v").asLong();
            UnreadableRecordException.requireVersion(type.getSimpleName(), version, newestVersion);
        }
        return Json.read(stored, type);
    }

    private static byte[] opening(int version) {
        return ("{\"v\":" + version + ",").getBytes(US_ASCII);
    }
}
