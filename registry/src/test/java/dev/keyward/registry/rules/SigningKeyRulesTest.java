package dev.keyward.registry.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.SigningKeys;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SigningKeyRulesTest {
    private final Given given = Given.given();

    @BeforeEach
    void createKeys() {
        assertThat(change(SigningKeys.Cause.CREATED, "a", "b")).isEqualTo("NOT_FOUND");
        run(new Action.ConfigureSpace(SpaceFile.read("shop", Given.json("{'keyPrefix': 'kw_'}")), true, null));
        assertThat(change(SigningKeys.Cause.CREATED, "a", "b")).isEqualTo("space.signing-keys-changed");
    }

    @Test
    void ofTwoNodesThatCreateKeysTheFirstWins() {
        assertThat(change(SigningKeys.Cause.CREATED, "x", "y")).isEmpty();
        assertThat(ids()).containsExactly("a", "b");
    }

    @Test
    void aRotationPromotesTheNextKeyUnlessItBringsTwo() {
        change(SigningKeys.Cause.ROTATED, "c");
        assertThat(ids()).containsExactly("b", "c", "a");
        change(SigningKeys.Cause.ROTATED, "d", "e");
        assertThat(ids()).containsExactly("d", "e", "a", "b");
    }

    @Test
    void noKeyIsDroppedWhileItsTokensMayLive() {
        IntStream.range(0, SigningKeyRules.MAX_RETIRED).forEach(i -> change(SigningKeys.Cause.ROTATED, "k" + i));
        given.after(SigningKeyRules.RETIREMENT.minusSeconds(1));
        assertThat(change(SigningKeys.Cause.ROTATED, "x")).isEqualTo("RATE_LIMITED");
        given.after(Duration.ofSeconds(1));
        change(SigningKeys.Cause.ROTATED, "x");
        assertThat(ids()).containsExactly("k9", "x", "k8");
    }

    @Test
    void aLateResealGivesARetiredKeyNoPrivateHalf() {
        change(SigningKeys.Cause.ROTATED, "c");
        change(SigningKeys.Cause.RESEALED, "a", "b");
        assertThat(given.ledger.signingKeys("shop").all())
                .extracting(SigningKeyPair::sealedPrivateKey)
                .containsExactly("resealed", "rotated", null);
    }

    private List<String> ids() {
        return given.ledger.signingKeys("shop").all().stream()
                .map(SigningKeyPair::id)
                .toList();
    }

    private String change(SigningKeys.Cause cause, String... ids) {
        return run(new Action.ChangeSigningKeys(
                cause,
                Stream.of(ids)
                        .map(id -> new SigningKeyPair(id, "public", Given.digest(id), cause.label(), null))
                        .toList()));
    }

    private String run(Action action) {
        return Given.outcome(given.when(ChainId.ofSpace("shop"), action, null, given.now.plusSeconds(8)));
    }
}
