package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonUnwrapped;

/** Part of a history. {@code resumeCursor} leads to the events that come after all these, also once there are none for now. */
public record EventPage(@JsonUnwrapped Page<EventAnswer> page, String resumeCursor) {}
