package dev.keyward.dashboard.signin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SsoPagesTest {
    @Test
    void theWayBackCannotLeaveTheBasePath() {
        assertThat(Stream.of("", "//other", "/../other", "/a/%2E%2e/.%2e/other", "/.//other")
                        .map(SsoPages::ownPage))
                .containsOnly("/");
        assertThat(SsoPages.ownPage("/spaces/a/owner?name=/..")).isEqualTo("/spaces/a/owner?name=/..");
    }
}
