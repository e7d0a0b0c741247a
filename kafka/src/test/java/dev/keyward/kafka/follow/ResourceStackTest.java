package dev.keyward.kafka.follow;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ResourceStackTest {
    @Test
    void aRepeatedTaskOutlivesAnError() throws InterruptedException {
        CountDownLatch runs = new CountDownLatch(2);
        try (ResourceStack resources = new ResourceStack()) {
            resources.repeat("failing-once", Duration.ofMillis(1), () -> {
                runs.countDown();
                if (runs.getCount() == 1) {
                    throw new OutOfMemoryError("thrown by a test");
                }
            });

            assertThat(runs.await(2, TimeUnit.MINUTES)).isTrue();
        }
    }
}
