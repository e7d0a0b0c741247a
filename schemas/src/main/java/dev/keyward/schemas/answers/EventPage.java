package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;

/** Part of a history. {@code resumeCursor} leads to the events that come after all these, also once there are none for now. */
public record EventPage(@JsonUnwrapped Page<EventAnswer> page, String resumeCursor) {
    public static EventPage read(JsonNode body) {
        return new EventPage(Page.read(body, EventAnswer.class), Json.read(body.path("resumeCursor"), String.class));
    }
}
