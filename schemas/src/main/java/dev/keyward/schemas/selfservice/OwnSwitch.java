package dev.keyward.schemas.selfservice;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.input.InputObject;

/** An owner's request to switch its own API access off or on. */
public record OwnSwitch(boolean enabled) {
    public static OwnSwitch read(JsonNode body) {
        return new OwnSwitch(
                InputObject.of(body, OwnSwitch.class).required("enabled").bool());
    }
}
