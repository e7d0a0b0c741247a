package dev.keyward.schemas.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Json;
import org.junit.jupiter.api.Test;

class PortalFormatTest {
    private static final String STORED =
            "{\"title\":\"Shop\",\"color\":\"#fc0\",\"returnUrl\":\"https://example.com/\",\"exampleUrl\":\"https://example.com/v1\"}";

    @Test
    void theSectionIsStoredAsItIsWrittenAndNeedsTheSecondVersionUnlessItIsEmpty() {
        assertThat(new String(Json.bytes(space(STORED).portal()), UTF_8)).isEqualTo(STORED);
        assertThat(Json.read(STORED.getBytes(UTF_8), Space.Portal.class))
                .isEqualTo(space(STORED).portal());
        assertThat(FormatVersions.of(space(STORED))).isEqualTo(2);
        assertThat(FormatVersions.of(space("{}"))).isEqualTo(1);
    }

    private static Space space(String portal) {
        return SpaceFile.read(
                "shop",
                Json.read(("{\"keyPrefix\":\"s_\",\"portal\":" + portal + "}").getBytes(UTF_8), JsonNode.class));
    }
}
