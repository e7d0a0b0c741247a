package dev.keyward.cli.importing.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Digest;
import org.jspecify.annotations.Nullable;

/**
 * What a row of the file came to.
 *
 * @param number counts the rows from 0, since one line of JSON may hold many
 * @param content a row of the route, or why there is none
 */
@SuppressWarnings("ArrayRecordComponent") // The bytes are only passed on.
public record SpooledRow(
        int number, long line, Kind kind, @Nullable Digest digest, byte[] content) {
    public enum Kind {
        KEY,
        /** Neither the row nor {@code --scopes} gives it any. */
        KEY_WITHOUT_SCOPES,
        REVOKED,
        FAILED
    }

    public JsonNode json() {
        return Json.read(content, JsonNode.class);
    }

    public String problem() {
        return new String(content, UTF_8);
    }
}
