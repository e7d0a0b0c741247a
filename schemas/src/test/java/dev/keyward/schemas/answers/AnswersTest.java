package dev.keyward.schemas.answers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.spaces.SpaceFile;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnswersTest {
    private static final Instant TIME = Instant.parse("2031-05-01T10:00:00Z");
    private static final Propagation PROPAGATION =
            new Propagation(false, 2, List.of(new Propagation.Pending("v", "eu", null)));
    private static final Key KEY = new Key(
            new KeyId("key_a"),
            "shop",
            "ada",
            null,
            Digest.of(new byte[1]),
            null,
            Json.read(
                    "{\"name\": \"ci\", \"scopes\": [], \"enabled\": true, \"meta\": {\"rate\": 1.50}}".getBytes(UTF_8),
                    KeySettings.class),
            false,
            TIME,
            null,
            0,
            1,
            null);

    @Test
    void aWriteIsOneFlatObjectThatSpellsOutItsNullsAndReadsBack() {
        IssuedKey issued = new IssuedKey(KeyAnswer.of(KEY, null, TIME, KeyAnswer.Audience.ADMIN), "s3cret", "key");
        Confirmed<RotatedKey> answer = new Confirmed<>(new RotatedKey(issued, null), PROPAGATION);
        JsonNode json = Json.tree(answer);

        assertThat(json.path("id").asText()).isEqualTo("key_a");
        assertThat(json.path("key").asText()).isEqualTo("s3cret");
        assertThat(json.path("meta").toString()).isEqualTo("{\"rate\":1.50}");
        assertThat(List.of("/graceEndsAt", "/prefix", "/limits", "/propagation/pending/0/answersUntil"))
                .allMatch(path -> json.at(path).isNull());
        assertThat(json.fieldNames())
                .toIterable()
                .doesNotContain("warnings", "value", "issued", "secret", "secretField");
        assertThat(Json.tree(IssuedKey.read(json))).isEqualTo(Json.tree(issued));
        assertThat(Json.read(json, Confirmed.Remarks.class).propagation()).isEqualTo(PROPAGATION);
        assertThat(answer.toString()).doesNotContain("s3cret");
    }

    @Test
    void anEndUserGetsNoMetaAndTheSecretUnderTheSpacesName() {
        JsonNode json =
                Json.tree(new IssuedKey(KeyAnswer.of(KEY, null, TIME, KeyAnswer.Audience.END_USER), "s3cret", "token"));
        assertThat(json.path("token").asText()).isEqualTo("s3cret");
        assertThat(json.fieldNames()).toIterable().doesNotContain("meta", "key");
    }

    @ParameterizedTest
    @ValueSource(strings = {"key", "secret", "secretField", "namedSecret", "issued", "value"})
    void theSecretMayBeNamedAfterAMemberOfTheRecordsThatCarryIt(String name) {
        IssuedKey issued = new IssuedKey(KeyAnswer.of(KEY, null, TIME, KeyAnswer.Audience.END_USER), "s3cret", name);
        for (Object answer : List.of(issued, new RotatedKey(issued, null))) {
            JsonNode json = Json.tree(answer);
            assertThat(json.path(name).asText()).isEqualTo("s3cret");
            assertThat(json.toString()).containsOnlyOnce("s3cret");
        }
    }

    @Test
    void noSpaceCanNameItsSecretAfterAnotherFieldOfTheAnswer() {
        for (String taken : InputObject.namesOf(KeyAnswer.class)) {
            ObjectNode file = Json.object().put("keyPrefix", "kw_");
            file.putObject("selfService").put("secretField", taken);
            assertThatThrownBy(() -> SpaceFile.read("shop", file))
                    .as(taken)
                    .hasMessageContaining("already a field of a key");
        }
    }

    @Test
    void theLastPageHasANullCursor() {
        assertThat(Json.tree(new EventPage(new Page<>(List.of(), null), "c")).toString())
                .isEqualTo("{\"items\":[],\"nextCursor\":null,\"resumeCursor\":\"c\"}");
    }
}
