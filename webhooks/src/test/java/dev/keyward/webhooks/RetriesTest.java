package dev.keyward.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.webhooks.DeliveryAttempt;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RetriesTest {
    private static final Instant START = Instant.parse("2031-05-01T10:00:00Z");

    @Test
    void aFailingReceiverIsTriedForThreeDaysAndAtLeastEveryTwelveMinutes() {
        Instant now = START;
        DeliveryProgress.Failing failing = Retries.after(null, Duration.ZERO, now, 1);
        while (Retries.reasonToStop(failing, failure(500, now)) == null) {
            assertThat(Duration.between(now, failing.nextAttemptAt()))
                    .isBetween(Duration.ofSeconds(1), Duration.ofMinutes(12));
            now = failing.nextAttemptAt();
            failing = Retries.after(failing, Duration.ZERO, now, 1);
        }
        assertThat(Duration.between(START, now).toHours()).isEqualTo(72);
    }

    @Test
    void daysWithoutAttemptsDoNotCount() {
        Instant later = START.plus(Duration.ofDays(9));
        DeliveryProgress.Failing twice =
                Retries.after(Retries.after(null, Duration.ZERO, START, 0), Duration.ZERO, later, 0);

        assertThat(Retries.reasonToStop(twice, failure(500, later))).isNull();
    }

    @Test
    void retryAfterIsHeededUpToAnHour() {
        assertThat(Retries.after(null, Duration.ofMinutes(20), START, 0).nextAttemptAt())
                .isEqualTo(START.plusSeconds(1200));
        assertThat(Retries.after(null, Duration.ofDays(20), START, 0).nextAttemptAt())
                .isEqualTo(START.plusSeconds(3600));
        assertThat(Retries.after(null, Duration.between(START, Instant.MAX), START, 0)
                        .nextAttemptAt())
                .isEqualTo(START.plusSeconds(3600));
        assertThat(Retries.after(null, Duration.between(START, Instant.MIN), START, 0)
                        .nextAttemptAt())
                .isEqualTo(START.plusSeconds(1));
    }

    private static DeliveryAttempt failure(int status, Instant time) {
        return new DeliveryAttempt("evt_1", "type", time, 1, false, status, "Failed.", null);
    }
}
