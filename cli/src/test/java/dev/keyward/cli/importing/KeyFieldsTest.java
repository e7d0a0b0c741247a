package dev.keyward.cli.importing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.fields.KeyField;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No field of a key may be taken for a known column and then dropped. */
class KeyFieldsTest {
    @ParameterizedTest
    @EnumSource(KeyField.class)
    void everyFieldIsImported(KeyField field) throws IOException {
        String value = switch (field.kind()) {
            case DAY_OF_MONTH -> "1";
            case NAME, TEXT, PRESET, PLAN -> "\"words\"";
            case SWITCH -> "false";
            case SCOPES -> "[\"read\"]";
            case ADDRESSES -> "[\"192.0.2.1\"]";
            case EXPIRY -> "\"2031-05-01\"";
            case LIMITS -> "[{\"limit\":5,\"windowSeconds\":60}]";
            case META -> "{\"plan\":\"pro\"}";
        };
        try (RecordingServer server = new RecordingServer()) {
            server.run("{\"owner\": \"ada\", \"key\": \"a-plain-secret-0001\", \"" + field.json() + "\": " + value
                            + "}")
                    .succeeded();
            assertThat(server.rows().get(0).path(field.json())).hasToString(value);
        }
    }
}
