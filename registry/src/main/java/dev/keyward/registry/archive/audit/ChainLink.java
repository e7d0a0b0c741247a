package dev.keyward.registry.archive.audit;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/** The fields that place an event in its chain. Reading them is quick, and works for types of any release. */
public record ChainLink(String id, long sequence, @Nullable Digest previoushash, Instant time, Data data) {
    public record Data(String space, @Nullable String owner) {}

    /** Throws {@link UnreadableRecordException}. */
    public static ChainLink of(byte @Nullable [] stored) {
        if (stored == null) {
            throw new UnreadableRecordException("it is a tombstone");
        }
        return Json.read(stored, ChainLink.class);
    }

    /** An event's time alone, to sort by. What has none sorts first. */
    public static Instant timeOf(byte @Nullable [] stored) {
        if (stored == null) {
            return Instant.MIN;
        }
        try (JsonParser parser = Json.mapper().createParser(stored)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.VALUE_STRING && "time".equals(parser.currentName())) {
                    return Instant.parse(parser.getText());
                }
            }
            return Instant.MIN;
        } catch (IOException | DateTimeParseException e) {
            return Instant.MIN;
        }
    }

    public ChainId chain() {
        return new ChainId(data.space(), data.owner());
    }
}
