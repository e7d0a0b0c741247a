package dev.keyward.dashboard.html;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.forms.Setting;
import dev.keyward.dashboard.forms.SettingsForm;
import dev.keyward.dashboard.forms.SettingsParser;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Forms and lists of details follow from the table of a key's fields. */
class SettingsFormTest {
    private final Space space = SpaceFile.read("shop", Json.tree(Map.of("keyPrefix", "shop_")));

    @Test
    void everyTextFieldIsOfferedReadBackAndListed() {
        ObjectNode json = Json.objectOf(Map.of(
                "id",
                "key_a",
                "space",
                "shop",
                "owner",
                "ada",
                "name",
                "CI",
                "scopes",
                List.of(),
                "status",
                "active",
                "enabled",
                true,
                "createdAt",
                Instant.EPOCH));
        for (KeyField field : KeyField.ofAdminsNewKey()) {
            if (field.kind() != FieldKind.TEXT) {
                continue;
            }
            KeyAnswer key = Json.read(json.deepCopy().put(field.json(), "before"), KeyAnswer.class);
            PostedForm posted = PostedForm.parse((field.json() + "=after").getBytes(StandardCharsets.UTF_8));
            String input = "name=\"" + field.json() + "\" rows=\"1\">";

            assertThat(html(SettingsForm.forNewKey(space))).contains(field.label(), input + "<");
            assertThat(html(SettingsForm.forKey(space, key))).contains(input + "before<");
            assertThat(SettingsParser.newKey(posted, KeyField.ofAdminsNewKey())
                            .json()
                            .path(field.json())
                            .asText())
                    .isEqualTo("after");
            assertThat(SettingsParser.changes(posted, KeyField.stored(), key))
                    .isEqualTo(SettingsPatch.empty().with(field, "after"));
            assertThat(new Renderer()
                            .html(Response.fragment("parts/settings")
                                    .with("settings", Setting.listed(KeyField.stored(), key))
                                    .with("spaceLimits", List.of())))
                    .contains("<dt>" + field.label() + "</dt><dd><bdi>before</bdi>");
        }
    }

    @Test
    void anEndUserIsNotOfferedLimitsOrMeta() {
        assertThat(html(SettingsForm.forEndUser(space)))
                .contains("name=\"allowedIps\"")
                .doesNotContain("name=\"limits\"", "name=\"meta\"");
    }

    private static String html(SettingsForm form) {
        return new Renderer().html(Response.fragment("forms/keyFields").with("form", form));
    }
}
