package dev.keyward.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.keys.Secret;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

class SealerTest {
    private static final Sealer SEALER = new Sealer(Secret.of("0123456789abcdef0123456789abcdef"));
    private static final List<String> CONTEXT = List.of("purpose", "ada");

    @Test
    void thePreviousKeyOpensWhatItSealedUntilThatIsSealedAnew() {
        Secret next = Secret.of("n".repeat(32));
        Sealer changing = new Sealer(next, Secret.of("0123456789abcdef0123456789abcdef"));
        byte[] content = {1, 2, 3};
        String old = SEALER.seal(content, CONTEXT);

        String anew = changing.reseal(old, CONTEXT).orElseThrow();

        assertThat(changing.open(old, CONTEXT)).contains(content);
        assertThat(new Sealer(next).open(anew, CONTEXT)).contains(content);
        assertThat(SEALER.open(anew, CONTEXT)).isEmpty();
        assertThat(changing.reseal(anew, CONTEXT)).isEmpty();
    }

    @Test
    void whatIsSealedOpensUnderItsKeyAndContextAlone() {
        String sealed = SEALER.seal("secret".getBytes(UTF_8), CONTEXT);
        assertThat(SEALER.open(sealed, CONTEXT)).contains("secret".getBytes(UTF_8));
        assertThat(SEALER.seal("secret".getBytes(UTF_8), CONTEXT)).isNotEqualTo(sealed);
        assertThat(SEALER.open(sealed, List.of("purposea", "da"))).isEmpty();
        assertThat(new Sealer(Secret.of("x".repeat(32))).open(sealed, CONTEXT)).isEmpty();
    }

    @Test
    void noByteCanBeChangedOrCut() {
        byte[] sealed = Base64.getUrlDecoder().decode(SEALER.seal("secret".getBytes(UTF_8), CONTEXT));
        for (int i = 0; i < sealed.length; i++) {
            byte[] changed = sealed.clone();
            changed[i] ^= 1;
            assertThat(SEALER.open(Base64.getUrlEncoder().encodeToString(changed), CONTEXT))
                    .isEmpty();
            assertThat(SEALER.open(Base64.getUrlEncoder().encodeToString(Arrays.copyOf(sealed, i)), CONTEXT))
                    .isEmpty();
        }
        assertThat(SEALER.open("not base64!", CONTEXT)).isEmpty();
    }

    @Test
    void theFirstFormatStillOpens() {
        assertThat(SEALER.open("AfuhhC-UxZM4obdJCuL0YBc0IC0TD8smu1IVEaxiCT7a52aOj5GBFOdZezyg3kQ", CONTEXT))
                .contains("secret".getBytes(UTF_8));
    }
}
