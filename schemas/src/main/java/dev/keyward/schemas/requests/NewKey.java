package dev.keyward.schemas.requests;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.credits.Grant;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.InputObject;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An administrator's request for a key. In JSON the settings stand beside the owner. */
public record NewKey(
        String owner, SettingsPatch settings, @Nullable Long credits) {
    public static final List<String> FIELDS = Stream.concat(
                    Stream.of("owner", "credits"), Field.names(KeyField.ofAdminsNewKey()).stream())
            .toList();

    public NewKey(String owner, SettingsPatch settings) {
        this(owner, settings, null);
    }

    public static NewKey read(JsonNode body) {
        InputObject fields = InputObject.of(body, FIELDS);
        String owner = OwnerInput.name(fields.required("owner"));
        ObjectNode settings = Json.object().setAll((ObjectNode) body);
        settings.remove(List.of("owner", "credits"));
        return new NewKey(owner, new SettingsPatch(settings), fields.orNull("credits", Grant::readBalance));
    }

    @JsonValue
    ObjectNode json() {
        ObjectNode json = Json.object().put("owner", owner).setAll(Json.objectOf(settings));
        return credits == null ? json : json.put("credits", credits);
    }
}
