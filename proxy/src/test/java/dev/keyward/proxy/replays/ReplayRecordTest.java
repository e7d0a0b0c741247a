package dev.keyward.proxy.replays;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.api.access.Sealer;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import java.util.HexFormat;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Literal bytes of the replays topic. */
class ReplayRecordTest {
    private static final byte[] KEY =
            HexFormat.of().parseHex("168e839f8ade80ef4564fe157e6518e06e9ea71f55a9f5f649c990cf0d3c4b8c");
    private static final byte[] VALUE = HexFormat.of()
            .parseHex("0204715fee2fb8e6690771252fa5468ff312616c94f7ddbbd352ee26f3fedf84a5770000000000000001000000"
                    + "000000000201000102030405060708090a0b0c0d0e0f1011121314151617a986281d5807b8a718f9ed238a1353"
                    + "4ed82191600d318ab085660e0074629202295c7017dd791363842b02b0c4c80f8ac0a15782ea07276f04e49c9c"
                    + "fd9a5c963f450720c0e6abccbb8416");

    @Test
    void aStoredAnswerOpensUnderItsOwnKeyAndClaim() {
        Claim fresh = Claim.of("shop", "ann", "order-1", "POST", "/orders");
        Sealer sealer = new Sealer(Secret.of("replay-key"));

        ReplayRecord record = ReplayRecord.decode(KEY, VALUE);

        assertThat(record.claim()).isEqualTo(new Claim(fresh.write(), fresh.target(), new UUID(1, 2)));
        assertThat(record.step()).isEqualTo(Step.ANSWERED);
        assertThat(record.value()).isEqualTo(VALUE);
        KeptAnswer answer =
                KeptAnswer.open(record.sealedAnswer(), record.claim(), sealer).orElseThrow();
        assertThat(answer.requestBody()).isEqualTo(Digest.of("{}".getBytes(UTF_8)));
        assertThat(answer.status()).isEqualTo(201);
        assertThat(answer.headers()).containsExactly(new KeptAnswer.Header("Location", "/orders/1"));
        assertThat(answer.body()).asString(UTF_8).isEqualTo("made");
        assertThat(KeptAnswer.open(record.sealedAnswer(), fresh, sealer)).isEmpty();
        assertThat(KeptAnswer.open(record.sealedAnswer(), record.claim(), new Sealer(Secret.of("another"))))
                .isEmpty();
    }

    @Test
    void theStepsKeepTheirTags() {
        assertThat(IntStream.rangeClosed(1, 7).mapToObj(tag -> Step.ofTag(tag).name()))
                .containsExactly("CLAIMED", "RUNNING", "RELEASED", "ANSWERED", "TIMED_OUT", "INTERRUPTED", "TOO_LARGE");
    }

    @Test
    void aNewerVersionIsNeverGuessedAt() {
        byte[] newer = VALUE.clone();
        newer[0] = 3;
        assertThatThrownBy(() -> ReplayRecord.decode(KEY, newer)).isInstanceOf(UnreadableRecordException.class);
    }
}
