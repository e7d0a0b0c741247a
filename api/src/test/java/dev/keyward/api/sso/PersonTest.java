package dev.keyward.api.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.net.URI;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PersonTest {
    @Test
    void onlyAVerifiedAddressNamesAPersonAlone() {
        assertThat(of("{'sub':'7','email':'a@example.com','email_verified':true}", "g")
                        .name())
                .isEqualTo("a@example.com");
        assertThat(of("{'sub':'7','email':'a@example.com'}", "g").name()).isEqualTo("a@example.com (7)");
        assertThat(of("{'sub':'7','name':'A\\nB'}", "g").name()).isEqualTo("A?B (7)");
        assertThat(of("{'sub':'7','email':null}", "g").name()).isEqualTo("7");
    }

    @Test
    void groupsAreTextsUnderANameOrAPath() {
        assertThat(of("{'a.b':['x',1,'y'],'a':{'b':'z'}}", "a.b").groups()).containsExactly("x", "y");
        assertThat(of("{'a':{'b':'z'}}", "a.b").groups()).containsExactly("z");
        assertThat(of("{'a':{'b':'z'}}", "a").groups()).isEmpty();
    }

    @Test
    void plainHttpIsForLoopbackOnly() {
        assertThat(Stream.of(
                                "https://example.com",
                                "http://localhost:1",
                                "http://example.com",
                                "https://u@example.com",
                                "file:/x")
                        .map(url -> SsoSettings.isSafe(URI.create(url))))
                .containsExactly(true, true, false, false, false);
    }

    private static Person of(String claims, String groupsClaim) {
        return Person.of(Json.read(claims.replace('\'', '"').getBytes(UTF_8), JsonNode.class), groupsClaim);
    }
}
