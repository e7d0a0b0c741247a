package dev.keyward.api.notices;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class UsageWatchTest {
    private boolean heldBack;
    private long nanos;
    private final UsageWatch watch = new UsageWatch(() -> heldBack, () -> nanos);

    @Test
    void theDoubtOutlastsItsCauseByAsLongAgainUpToAWholeReport() {
        assertThat(after(Duration.ofSeconds(1), false)).isFalse();
        assertThat(after(Duration.ofSeconds(5), true)).isTrue();
        assertThat(after(Duration.ofSeconds(4), false)).isTrue();
        assertThat(after(Duration.ofSeconds(1), false)).isFalse();

        assertThat(after(Duration.ofDays(1), true)).isTrue();
        assertThat(after(UsageWatch.LONGEST_REPORT.minusSeconds(1), false)).isTrue();
        assertThat(after(Duration.ofSeconds(1), false)).isFalse();
    }

    private boolean after(Duration time, boolean held) {
        nanos += time.toNanos();
        heldBack = held;
        return watch.isInDoubt();
    }
}
