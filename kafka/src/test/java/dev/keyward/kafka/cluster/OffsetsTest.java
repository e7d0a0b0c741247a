package dev.keyward.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import org.junit.jupiter.api.Test;

class OffsetsTest {
    @Test
    void aTargetWhoseLagAddsUpToZeroByOverflowIsNotReached() {
        assertThat(Offsets.zero(4).reaches(new Offsets(Collections.nCopies(4, 1L << 62))))
                .isFalse();
    }
}
