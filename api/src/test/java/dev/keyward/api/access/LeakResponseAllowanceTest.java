package dev.keyward.api.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LeakResponseAllowanceTest {
    private static final ChainId ADA = new ChainId("shop", "ada");
    private static final Actor THIEF = new Actor(Actor.Kind.KEY, "key_1", null);

    private final AtomicLong nanos = new AtomicLong();
    private final LeakResponseAllowance reserve = new LeakResponseAllowance(nanos::get);

    @BeforeEach
    void useUpListing() {
        for (int i = 0; i < LeakResponseAllowance.CALLS_PER_MINUTE; i++) {
            assertThat(reserve.take(ADA, THIEF, LeakResponseCall.LIST)).isEmpty();
        }
    }

    @Test
    void oneMoreIsRefusedUntilTheMinuteEnds() {
        nanos.addAndGet(Duration.ofSeconds(45).toNanos());
        assertThat(reserve.take(ADA, THIEF, LeakResponseCall.LIST).orElseThrow().retryAfterSeconds())
                .isEqualTo(15);

        nanos.addAndGet(Duration.ofSeconds(15).toNanos());
        assertThat(reserve.take(ADA, THIEF, LeakResponseCall.LIST)).isEmpty();
    }

    @Test
    void otherCallsAndOtherCredentialsHaveTheirOwn() {
        assertThat(reserve.take(ADA, THIEF, LeakResponseCall.REVOKE)).isEmpty();
        assertThat(reserve.take(ADA, new Actor(Actor.Kind.KEY, "key_2", null), LeakResponseCall.LIST))
                .isEmpty();
        assertThat(reserve.take(ADA, new Actor(Actor.Kind.USER, "key_1", null), LeakResponseCall.LIST))
                .isEmpty();
        assertThat(reserve.take(new ChainId("other", "ada"), THIEF, LeakResponseCall.LIST))
                .isEmpty();
    }
}
