package dev.keyward.dashboard.portal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.spaces.KeyForm;
import java.util.List;
import org.junit.jupiter.api.Test;

class CurlLineTest {
    @Test
    void theKeyGoesWhereTheSpaceTakesIt() {
        assertThat(CurlLine.of(List.of(KeyForm.X_API_KEY, KeyForm.BEARER), null, "k_1"))
                .isEqualTo("curl -H 'Authorization: Bearer k_1' \"$API_URL\"");
        assertThat(CurlLine.of(List.of(KeyForm.of("query:key")), "https://example.com/?a[]=$b", "k_1"))
                .isEqualTo("curl -g -G -d 'key=k_1' 'https://example.com/?a[]=$b'");
    }
}
