package dev.keyward.api.leaks;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LargeBodiesTest {
    private final LargeBodies bodies = new LargeBodies();

    @Test
    void oneAddressLeavesPlacesForTheOthers() {
        IntStream.range(0, LargeBodies.MAX_PER_ADDRESS).forEach(number -> bodies.take("slow"));
        assertRefused("slow");

        IntStream.range(LargeBodies.MAX_PER_ADDRESS, LargeBodies.MAX_BODIES)
                .forEach(number -> bodies.take("other-" + number));
        assertRefused("late");

        bodies.release("slow");
        bodies.take("late");
        assertRefused("slow");
    }

    private void assertRefused(String address) {
        assertThatThrownBy(() -> bodies.take(address)).hasMessageContaining("too many large reports");
    }
}
