package dev.keyward.proxy.retries;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AttemptLimitTest {
    private final AttemptLimit limit = new AttemptLimit(100);

    @Test
    void oneOwnerLeavesRoomForOthers() {
        for (int i = 0; i < AttemptLimit.MAX_PER_OWNER; i++) {
            assertThat(limit.tryEnter("ann", 0)).isTrue();
        }
        assertThat(limit.tryEnter("ann", 0)).isFalse();
        assertThat(limit.tryEnter("bob", 0)).isTrue();

        limit.leave("ann", 0);
        assertThat(limit.tryEnter("ann", 0)).isTrue();
    }

    @Test
    void oneOwnersBodiesLeaveMemoryForOthers() {
        while (limit.tryEnter("ann", 10)) {
            limit.hold("ann", 10);
        }

        assertThat(limit.tryEnter("bob", 10)).isTrue();
    }

    @Test
    void noneBeginsWhileBodiesFillTheMemory() {
        assertThat(limit.tryEnter("ann", 60)).isTrue();
        limit.hold("ann", 60);
        assertThat(limit.tryEnter("bob", 0)).isFalse();

        limit.hold("ann", -60);
        assertThat(limit.tryEnter("bob", 0)).isTrue();
    }
}
