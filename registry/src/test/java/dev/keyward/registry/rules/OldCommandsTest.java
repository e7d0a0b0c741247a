package dev.keyward.registry.rules;

import static dev.keyward.registry.rules.Given.createKey;
import static dev.keyward.registry.rules.Given.given;
import static dev.keyward.registry.rules.Given.outcome;
import static dev.keyward.registry.rules.Given.update;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.commands.Action;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class OldCommandsTest {
    @Test
    void oneThatMayHaveOutlivedItsGroupsOffsetsIsNotDecidedAgain() {
        Given ada = given(createKey("a"));
        Action disable = update("a", "{'enabled': false}");

        assertThat(outcome(ada.when(Given.ADA, disable, null, ada.now.minus(Duration.ofDays(7)))))
                .isEqualTo("UNAVAILABLE");
        assertThat(outcome(ada.when(Given.ADA, disable, null, ada.now.minus(Duration.ofDays(5)))))
                .isEqualTo("key.updated");
    }
}
