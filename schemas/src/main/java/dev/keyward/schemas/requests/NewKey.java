package dev.keyward.schemas.requests;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.InputObject;
import java.util.List;
import java.util.stream.Stream;

/** An administrator's request for a key. In JSON the settings stand beside the owner. */
public record NewKey(String owner, SettingsPatch settings) {
    public static final List<String> FIELDS = Stream.concat(
                    Stream.of("owner"), Field.names(KeyField.ofAdminsNewKey()).stream())
            .toList();

    public static NewKey read(JsonNode body) {
        String owner = OwnerInput.name(InputObject.of(body, FIELDS).required("owner"));
        ObjectNode settings = Json.object().setAll((ObjectNode) body);
        settings.remove("owner");
        return new NewKey(owner, new SettingsPatch(settings));
    }

    @JsonValue
    ObjectNode json() {
        return Json.object().put("owner", owner).setAll(Json.objectOf(settings));
    }
}
