package dev.keyward.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A successful answer. Its body stays as it came, so that {@code --json} and exports lose nothing that a newer server says. */
public record ApiResponse(JsonNode body, @Nullable String etag) {
    /** The body as a record of {@code schemas.answers}. */
    public <T> T as(Class<T> type) {
        return read(body, type);
    }

    /** Part of an answer, such as an item of a list, as a record. Unknown fields are passed over. */
    public static <T> T read(JsonNode part, Class<T> type) {
        return read(() -> Json.read(part, type));
    }

    /** Runs a reader of an answer, and ends the command in one line if the answer has another shape. */
    public static <T> T read(Supplier<T> reader) {
        try {
            return reader.get();
        } catch (UnreadableRecordException e) {
            throw new CommandFailure(
                    "The server accepted the request, but its answer cannot be read (" + e.getMessage()
                            + "). Check its address, and use a command line of the server's release.",
                    e);
        }
    }
}
