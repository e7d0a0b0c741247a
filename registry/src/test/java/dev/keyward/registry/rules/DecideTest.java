package dev.keyward.registry.rules;

import static dev.keyward.registry.rules.Given.ADA;
import static dev.keyward.registry.rules.Given.createKey;
import static dev.keyward.registry.rules.Given.given;
import static dev.keyward.registry.rules.Given.outcome;
import static dev.keyward.registry.rules.Given.revoke;
import static dev.keyward.registry.rules.Given.update;
import static dev.keyward.registry.rules.Given.updateOwner;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DecideTest {
    private static final CreationPolicy CAP_OF_TWO = new CreationPolicy(2, null, true, null);
    private static final CreationPolicy TWO_AN_HOUR = new CreationPolicy(100, 2, true, null);
    private static final CreationPolicy OPT_IN = new CreationPolicy(100, null, false, null);

    @Test
    void onlyRevokingMakesRoomUnderTheCap() {
        Given full = given(createKey("a"), createKey("b"), update("a", "{'enabled': false}"))
                .after(Duration.ofDays(1000));
        assertThat(outcome(full.when(createKey("c", CAP_OF_TWO)))).isEqualTo("KEY_LIMIT_REACHED");
        full.when(revoke("a"));
        full.when(revoke("a"));
        assertThat(outcome(full.when(createKey("c", CAP_OF_TWO)))).isEqualTo("key.created");
        assertThat(outcome(full.when(createKey("d", CAP_OF_TWO)))).isEqualTo("KEY_LIMIT_REACHED");
    }

    @Test
    void theHourOfTheCreationRateRollsAndRevokingGivesNothingBack() {
        Given busy = given(createKey("a"));
        busy.after(Duration.ofMinutes(30)).when(createKey("b"));
        busy.when(new Action.RevokeOwnerKeys(null));

        Refusal refusal = busy.after(Duration.ofMinutes(30).minusMillis(1_400))
                .when(createKey("c", TWO_AN_HOUR))
                .reply()
                .refusal();
        assertThat(refusal.code()).isEqualTo(ErrorCode.CREATION_RATE_LIMITED);
        assertThat(refusal.retryAfterSeconds()).isEqualTo(2);
        assertThat(outcome(busy.after(Duration.ofSeconds(2)).when(createKey("c", TWO_AN_HOUR))))
                .isEqualTo("key.created");
        assertThat(outcome(busy.when(createKey("d", TWO_AN_HOUR)))).isEqualTo("CREATION_RATE_LIMITED");
    }

    @Test
    void anAdministratorsOwnKeySwitchesThemOnUnlessTheyWereSwitchedOff() {
        Action own = new Action.CreateKey(
                new KeyId("a"), Given.digest("a"), "kw_a", Given.settings(), OPT_IN, true, true, null);
        assertThat(outcome(given().when(createKey("a", OPT_IN)))).isEqualTo("OWNER_DISABLED");
        assertThat(outcome(given().when(own))).isEqualTo("owner.updated key.created");
        assertThat(outcome(given(updateOwner("{'enabled': false}")).when(own))).isEqualTo("OWNER_DISABLED");
    }

    @Test
    void revokingAllKeysIsOneRecordAndSparesLaterOnes() {
        Given owner = given(createKey("a"), createKey("b"), createKey("c"), revoke("c"));
        CommandExecution.Outcome sweep = owner.when(new Action.RevokeOwnerKeys("left"));
        owner.when(createKey("d"));

        assertThat(sweep.state()).hasSize(1);
        assertThat(sweep.reply().resultOrThrow(Result.OwnerResult.class).revokedKeys())
                .isEqualTo(2);
        assertThat(Stream.of("a", "b", "d")
                        .map(id -> owner.ledger.key("shop", new KeyId(id)).isRevoked()))
                .containsExactly(true, true, false);
        assertThat(outcome(owner.when(revoke("a")))).isEmpty();
        assertThat(outcome(owner.when(update("a", "{'enabled': true}")))).isEqualTo("KEY_REVOKED");
        assertThat(owner.ledger.head(ADA).liveKeys()).isEqualTo(1);
    }

    @Test
    void aKeyCannotBeChangedOnAnotherOwnersChain() {
        Given owner = given(createKey("a"));
        assertThat(outcome(owner.when(new ChainId("shop", "bob"), revoke("a"), null, Instant.MAX)))
                .isEqualTo("NOT_FOUND");
    }

    @Test
    void smallPatchesCannotGrowMetaPastItsLimit() {
        String half = "x".repeat(5_000);
        assertThat(outcome(given(createKey("a"), update("a", "{'meta': {'one': '" + half + "'}}"))
                        .when(update("a", "{'meta': {'two': '" + half + "'}}"))))
                .isEqualTo("INVALID_REQUEST");
    }

    @Test
    void eachEventCarriesItsNumberAndTheHashOfTheOneBeforeAndNoEarlierTime() {
        Given owner = given(createKey("a"));
        owner.after(Duration.ofMinutes(-5)).when(revoke("a"));

        Event first = owner.history.get(0).event();
        Event second = owner.history.get(1).event();
        assertThat(List.of(first.sequence(), second.sequence())).containsExactly(1L, 2L);
        assertThat(first.previousHash()).isNull();
        assertThat(second.previousHash())
                .isEqualTo(Digest.of(owner.history.get(0).stored()));
        assertThat(second.time()).isEqualTo(first.time());
    }
}
