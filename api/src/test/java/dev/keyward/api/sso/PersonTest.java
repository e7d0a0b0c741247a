package dev.keyward.api.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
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
    void anAddressGetsAGrantOnlyIfItIsVerified() {
        assertThat(of("{'email':'a@example.com','email_verified':true}", "email")
                        .groups())
                .containsExactly("a@example.com");
        assertThat(of("{'email':'a@example.com','email_verified':false}", "email")
                        .groups())
                .isEmpty();
        assertThat(of("{'email':'a@example.com'}", "email").groups()).isEmpty();
    }

    @Test
    void neitherTheIdTokenNorTheUserInfoVouchesForTheOthersAddress() {
        ObjectNode address = json("{'sub':'7','email':'a@example.com'}");
        ObjectNode verified = json("{'sub':'7','email_verified':true}");
        ObjectNode both = address.deepCopy().setAll(verified);
        assertThat(Stream.of(
                                Person.joined(address, verified),
                                Person.joined(verified, address),
                                Person.joined(json("{'sub':'7'}"), both))
                        .map(claims -> Person.of(claims, "g").name()))
                .containsExactly("a@example.com (7)", "a@example.com (7)", "a@example.com");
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
        return Person.of(json(claims), groupsClaim);
    }

    private static ObjectNode json(String claims) {
        return Json.read(claims.replace('\'', '"').getBytes(UTF_8), ObjectNode.class);
    }
}
