package dev.keyward.registry.rules;

import static dev.keyward.registry.rules.Given.createKey;
import static dev.keyward.registry.rules.Given.digest;
import static dev.keyward.registry.rules.Given.given;
import static dev.keyward.registry.rules.Given.outcome;
import static dev.keyward.registry.rules.Given.revoke;
import static dev.keyward.registry.rules.Given.updateOwner;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.KeyId;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RotationTest {
    private static final Action ROTATE = new Action.RotateKey(new KeyId("a"), digest("next"), "kw_next", 0, null);

    private final Given ada = given(createKey("a"));

    @ParameterizedTest
    @EnumSource(names = {"USER", "KEY", "PORTAL"})
    void anOwnerRotatesSixtyTimesInARollingHour(Actor.Kind kind) {
        ada.actor = new Actor(kind, "a", null);
        for (int i = 0; i < 60; i++) {
            assertThat(outcome(ada.when(ROTATE))).isEqualTo("key.rotated");
            ada.after(Duration.ofSeconds(10));
        }

        assertThat(ada.when(ROTATE).reply().refusal())
                .extracting(Refusal::code, Refusal::retryAfterSeconds)
                .containsExactly(ErrorCode.RATE_LIMITED, 3000L);
        assertThat(outcome(ada.after(Duration.ofMinutes(50)).when(ROTATE))).isEqualTo("key.rotated");
        assertThat(outcome(ada.when(ROTATE))).isEqualTo("RATE_LIMITED");
        assertThat(outcome(ada.when(revoke("a")))).isEqualTo("key.revoked");
    }

    @Test
    void anAdministratorIsBoundNeitherByTheHourNorByTheOwnersSwitch() {
        ada.when(updateOwner("{'enabled': false}"));
        for (int i = 0; i < 100; i++) {
            assertThat(outcome(ada.when(ROTATE))).isEqualTo("key.rotated");
        }

        ada.actor = new Actor(Actor.Kind.USER, "ada", null);
        assertThat(outcome(ada.when(ROTATE))).isEqualTo("OWNER_DISABLED");
    }
}
