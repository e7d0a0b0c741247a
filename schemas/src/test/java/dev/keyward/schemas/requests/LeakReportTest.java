package dev.keyward.schemas.requests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.keys.Secret;
import org.junit.jupiter.api.Test;

class LeakReportTest {
    @Test
    void theKeptAddressHoldsNoSecret() {
        String other = Secret.generate("kw_").reveal();

        assertThat(kept("https://x.example/?a=top+secret/1&b=" + other))
                .isEqualTo("https://x.example/?a=[secret]&b=kw_[secret]");
        assertThat(kept("https://x.example/?a=top%2Bsecret%2F1")).isNull();
        assertThat(kept("https://x.example/100%/top+secret%2f1")).isNull();
    }

    @Test
    void anyOtherAddressIsKeptWithinItsBound() {
        assertThat(kept("https://x.example/100%/a%20b/日本")).isEqualTo("https://x.example/100%/a%20b/日本");
        assertThat(kept("a\nb\ud800")).isEqualTo("a?b?");
        assertThat(kept("0".repeat(5_000))).hasSize(1_000);
        assertThat(kept(" ")).isNull();
    }

    private static String kept(String url) {
        return new LeakReport(" top+secret/1\n", url).urlToKeep();
    }
}
