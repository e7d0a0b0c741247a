package dev.keyward.schemas.requests;

import static dev.keyward.schemas.Inputs.refusedAt;
import static dev.keyward.schemas.Inputs.space;
import static dev.keyward.schemas.Inputs.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.keys.OwnerSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyInputTest {
    private static final Instant NOW = Instant.parse("2030-06-15T12:00:00Z");

    private static KeySettings create(String spaceFields, String keyFields) {
        ObjectNode body = Json.object().put("name", "CI").setAll(yaml("{" + keyFields + "}"));
        InputObject fields =
                InputObject.of(body, "name", "description", "scopes", "preset", "expiresAt", "meta", "limits");
        return new KeyInput(space(spaceFields)).settings(fields, NOW);
    }

    private static ObjectNode patch(String spaceFields, String body) {
        KeySettings current =
                new KeySettings("k", null, List.of("held"), true, yaml("{}"), null, null, NOW.plusSeconds(60));
        return new KeyInput(space(spaceFields))
                .patch(new SettingsPatch(yaml(body)), current, NOW.minus(Duration.ofDays(10)), NOW);
    }

    @Test
    void todaysDateWorksUntilTheDayEndsInUtc() {
        Instant expiry = create("", "expiresAt: '2030-06-15'").expiresAt();
        long midnight = Instant.parse("2030-06-16T00:00:00Z").toEpochMilli();
        assertThat(KeyStatus.of(false, expiry, true, midnight - 1)).isEqualTo(KeyStatus.ACTIVE);
        assertThat(KeyStatus.of(false, expiry, true, midnight)).isEqualTo(KeyStatus.EXPIRED);
    }

    @Test
    void revokedComesBeforeExpiredAndExpiredBeforeDisabled() {
        assertThat(KeyStatus.of(true, Instant.EPOCH, false, 1)).isEqualTo(KeyStatus.REVOKED);
        assertThat(KeyStatus.of(false, Instant.EPOCH, false, 1)).isEqualTo(KeyStatus.EXPIRED);
        assertThat(KeyStatus.of(false, null, false, 1)).isEqualTo(KeyStatus.DISABLED);
    }

    @ParameterizedTest
    @CsvSource({
        "2036-02-29T10:00:00.123456+05:30, 2036-02-29T04:30:00.123456Z",
        "2031-05-01t10:00:00z, 2031-05-01T10:00:00Z",
        "2031-05-01T23:00-02:00, 2031-05-02T01:00:00Z",
        "9999-12-31, 9999-12-31T23:59:59.999Z"
    })
    void anExpiryWithAnOffsetIsThatInstant(String text, Instant instant) {
        assertThat(create("", "expiresAt: '" + text + "'").expiresAt()).isEqualTo(instant);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3600",
                "'3600'",
                "9223372036854775807",
                "1.5e9",
                "true",
                "''",
                "'2031-05-01T10:00:00'",
                "'01/02/2031'",
                "'2031-02-29'",
                "'2031-05-01T25:00:00Z'",
                "'+12031-05-01T10:00:00Z'",
                "'9999-12-31T23:59:59-10:00'",
                "'2030-06-14'",
                "'2030-06-15T13:00:00+02:00'"
            })
    void anUnclearOrPastExpiryIsRefusedWithAnAcceptedForm(String value) {
        assertThat(refusedAt("expiresAt", () -> create("", "expiresAt: " + value)))
                .containsPattern("such as \\d{4}-\\d\\d-\\d\\dT");
    }

    @Test
    void theSpacesExpiryRulesHoldOnCreateAndPatch() {
        String short30 = "keys: {maxLifetimeDays: 30}";
        assertThat(create(short30, "").expiresAt()).isEqualTo("2030-07-15T12:00:00Z");
        refusedAt("expiresAt", () -> create(short30, "expiresAt: '2030-07-16'"));
        refusedAt("expiresAt", () -> patch(short30, "{expiresAt: '2030-07-10'}"));
        refusedAt("expiresAt", () -> patch(short30, "{expiresAt: null}"));
        refusedAt("expiresAt", () -> create("keys: {expiry: required}", ""));
        refusedAt("expiresAt", () -> create("keys: {expiry: never}", "expiresAt: '2031-01-01'"));
    }

    @Test
    void scopesComeFromTheRequestAPresetOrTheDefault() {
        String rules = "scopes: [{name: a}, {name: b}, {name: c}], presets: {Both: [a, b]}, defaultScopes: [c]";
        assertThat(create(rules, "scopes: [b, b]").scopes()).containsExactly("b");
        assertThat(create(rules, "preset: Both").scopes()).containsExactly("a", "b");
        assertThat(create(rules, "").scopes()).containsExactly("c");
        refusedAt("scopes", () -> create(rules, "scopes: []"));
        refusedAt("scopes[1]", () -> create(rules, "scopes: [a, d]"));
        refusedAt("scopes[0]", () -> create(rules, "scopes: ['*']"));
        refusedAt("preset", () -> create(rules, "preset: None"));
        refusedAt("preset", () -> create(rules, "preset: Both, scopes: [a]"));
    }

    @Test
    void sizesAreCountedInCharactersAndNameTheirLimit() {
        assertThat(create("", "name: " + "😀".repeat(100)).name()).isEqualTo("😀".repeat(100));
        assertThat(refusedAt("name", () -> create("", "name: " + "😀".repeat(101))))
                .contains("100");
        assertThat(refusedAt("meta", () -> create("", "meta: {a: " + "x".repeat(8192) + "}")))
                .contains("8 KiB");
        assertThat(create("", "meta: " + "{a: ".repeat(16) + "1" + "}".repeat(16))
                        .meta())
                .hasSize(1);
        assertThat(refusedAt("meta", () -> create("", "meta: " + "{a: ".repeat(17) + "1" + "}".repeat(17))))
                .contains("16");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {nmae: x}                                      | nmae
            {owner: x}                                     | owner
            {name: null}                                   | name
            {name: ' '}                                    | name
            {name: 7}                                      | name
            {name: "\\ud83d"}                              | name
            {enabled: null}                                | enabled
            {enabled: 'false'}                             | enabled
            {meta: [1]}                                    | meta
            {scopes: a}                                    | scopes
            {limits: [{limit: 1.5, windowSeconds: 1}]}     | limits[0].limit
            {limits: [{limit: 1, windowSeconds: 2678401}]} | limits[0].windowSeconds
            """)
    void aBadPatchNamesItsField(String body, String field) {
        refusedAt(field, () -> patch("", body));
    }

    @Test
    void aPatchHoldsOnlyWhatWasMentioned() {
        assertThat(patch("", "{}")).isEmpty();
        assertThat(patch("", "{expiresAt: null, limits: []}")).isEqualTo(yaml("{expiresAt: null, limits: []}"));
        assertThat(OwnerInput.patch(
                        new SettingsPatch(yaml("{deniedScopes: null, enabled: false}")),
                        OwnerSettings.untouched(),
                        space("")))
                .isEqualTo(yaml("{deniedScopes: [], enabled: false}"));
    }
}
