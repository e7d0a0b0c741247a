package dev.keyward.registry.rules;

import static dev.keyward.registry.rules.Given.ADA;
import static dev.keyward.registry.rules.Given.createKey;
import static dev.keyward.registry.rules.Given.digest;
import static dev.keyward.registry.rules.Given.given;
import static dev.keyward.registry.rules.Given.outcome;
import static dev.keyward.registry.rules.Given.revoke;
import static dev.keyward.registry.rules.Given.update;
import static dev.keyward.registry.rules.Given.updateOwner;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.DigestClaim;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.state.StateRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Deadlines, kept answers and imports. */
class CommandExecutionTest {
    private static final Idempotency ONCE = new Idempotency(digest("once"), digest("request"), "sealed");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'enabled': false}                        | key.updated
            {'scopes': ['read']}                      | key.updated
            {'expiresAt': '2031-06-01T00:00:00Z'}     | key.updated
            {'allowedIps': ['10.1.0.0/16']}           | key.updated
            {'enabled': false, 'name': 'old'}         | key.updated
            {'scopes': ['read', 'admin']}             | UNAVAILABLE
            {'expiresAt': '2033-01-01T00:00:00Z'}     | UNAVAILABLE
            {'expiresAt': null}                       | UNAVAILABLE
            {'allowedIps': null}                      | UNAVAILABLE
            {'allowedIps': ['11.0.0.0/8']}            | UNAVAILABLE
            {'limits': []}                            | UNAVAILABLE
            {'meta': {'plan': 'gold'}}                | UNAVAILABLE
            {'enabled': false, 'scopes': ['admin']}   | UNAVAILABLE
            """)
    void aLatePatchTakesEffectOnlyIfItTakesAccessAway(String patch, String expected) {
        assertThat(outcome(given(createKey("a")).whenLate(update("a", patch)))).isEqualTo(expected);
    }

    @Test
    void aManagingKeyGrantsNothingOnceItIsOutOfForce() {
        Action rotation = new Action.RotateKey(new KeyId("manager"), digest("next"), "kw_next", 0, null);
        for (Action ending :
                List.of(revoke("manager"), new Action.RevokeOwnerKeys(null), update("manager", "{'enabled': false}"))) {
            Given owner = given(createKey("manager"));
            owner.actor = new Actor(Actor.Kind.KEY, "manager", null);
            assertThat(outcome(owner.when(createKey("before")))).isEqualTo("key.created");

            assertThat(owner.when(ending).events()).hasSize(1);

            assertThat(outcome(owner.when(createKey("after")))).isEqualTo("UNAUTHORIZED");
            assertThat(outcome(owner.when(rotation))).isIn("UNAUTHORIZED", "KEY_REVOKED");
            assertThat(owner.when(revoke("before")).reply().refusal()).isNull();
        }
    }

    @Test
    void whatGrantsAccessLapsesAndWhatRevokesItDoesNot() {
        Given owner = given(createKey("a"), createKey("b"), createKey("c"), updateOwner("{'deniedScopes': ['write']}"));
        assertThat(Stream.of(
                                createKey("d"),
                                new Action.RotateKey(new KeyId("a"), digest("new"), "kw_n", 0, null),
                                updateOwner("{'deniedScopes': []}"),
                                imports(row("ada", "e", "e")))
                        .map(action -> outcome(owner.whenLate(action))))
                .containsOnly("UNAVAILABLE");
        assertThat(Stream.of(
                                revoke("a"),
                                updateOwner("{'deniedScopes': ['*']}"),
                                updateOwner("{'enabled': false}"),
                                new Action.RevokeOwnerKeys(null))
                        .map(action -> outcome(owner.whenLate(action))))
                .containsExactly("key.revoked", "owner.updated", "owner.updated", "owner.keys-revoked");
    }

    @Test
    void theFirstAnswerIsGivenAgainFor24Hours() {
        Given owner = given();
        Reply first = owner.when(ADA, createKey("a"), ONCE, Instant.MAX).reply();
        owner.when(revoke("a"));

        CommandExecution.Outcome repeat =
                owner.after(Duration.ofHours(24).minusMillis(1)).when(ADA, createKey("b"), ONCE, Instant.MIN);
        assertThat(repeat.events()).isEmpty();
        assertThat(repeat.reply()).isEqualTo(new Reply(first.time(), first.result(), null, true, "sealed"));
        assertThat(outcome(owner.when(
                        ADA, createKey("b"), new Idempotency(ONCE.key(), digest("other"), null), Instant.MAX)))
                .isEqualTo("IDEMPOTENCY_KEY_REUSED");
        assertThat(outcome(owner.after(Duration.ofMillis(1)).when(ADA, createKey("b"), ONCE, Instant.MAX)))
                .isEqualTo("key.created");
    }

    @Test
    void anExpiredAnswerLeavesTheStoreButOneThatReusesItsKeyStays() {
        Given owner = given();
        owner.when(ADA, createKey("a"), ONCE, Instant.MAX);
        owner.after(Duration.ofHours(25)).when(ADA, createKey("b"), ONCE, Instant.MAX);

        forgetExpired(owner);
        assertThat(keysOf(owner.store, 'I')).hasSize(1);
        forgetExpired(owner.after(Duration.ofHours(25)));
        assertThat(keysOf(owner.store, 'I')).isEmpty();
        assertThat(keysOf(owner.store, 'X')).isEmpty();
    }

    @Test
    void aRepeatedRevocationWritesItsStateAgainAndNoEvent() {
        for (Action revocation : List.of(
                revoke("a"),
                update("a", "{'enabled': false}"),
                new Action.RevokeOwnerKeys(null),
                updateOwner("{'enabled': false}"))) {
            Given owner = given(createKey("a"));
            List<StateRecord> first =
                    owner.when(ADA, revocation, ONCE, Instant.MAX).state();

            assertThat(first).hasSize(1);
            assertThat(List.of(owner.when(revocation), owner.when(ADA, revocation, ONCE, Instant.MAX)))
                    .allSatisfy(repeat -> {
                        assertThat(repeat.events()).isEmpty();
                        assertThat(repeat.state()).isEqualTo(first);
                    });
        }
    }

    @Test
    void aReplayWritesTheStateOfNowAndARefusalNone() {
        Given owner = given(createKey("a"));
        owner.when(ADA, update("a", "{'name': 'new'}"), ONCE, Instant.MAX);
        List<StateRecord> revoked = owner.when(revoke("a")).state();

        assertThat(owner.when(ADA, update("a", "{'name': 'new'}"), ONCE, Instant.MAX)
                        .state())
                .isEqualTo(revoked);
        assertThat(owner.when(update("a", "{'name': 'newer'}")).state()).isEmpty();
        assertThat(given().when(new Action.RevokeOwnerKeys(null)).state()).isEmpty();
    }

    @Test
    void aRefusalIsNotKept() {
        Given owner = given(updateOwner("{'enabled': false}"));
        assertThat(outcome(owner.when(ADA, createKey("a"), ONCE, Instant.MAX))).isEqualTo("OWNER_DISABLED");
        owner.when(updateOwner("{'enabled': true}"));
        assertThat(outcome(owner.when(ADA, createKey("a"), ONCE, Instant.MAX))).isEqualTo("key.created");
    }

    @Test
    void aDigestGoesToItsFirstClaim() {
        DigestClaim ada = row("ada", "a", "secret").claim();
        Action claims =
                new Action.ClaimDigests(List.of(ada, row("bob", "b", "secret").claim()));
        assertThat(given().when(ChainId.ofSpace("shop"), claims, null, Instant.MAX)
                        .reply()
                        .resultOrThrow(Result.ClaimsResult.class)
                        .claims())
                .containsExactly(ada, ada);
    }

    @Test
    void anImportThatIsRepeatedChangesNothingAndRevivesNothing() {
        Action both = imports(row("ada", "a", "one"), row("ada", "b", "two"), row("ada", "c", "three"));
        Given owner = given(both, revoke("b"), new Action.RotateKey(new KeyId("c"), digest("new"), "kw_n", 0, null));
        CommandExecution.Outcome again = owner.when(both);
        assertThat(again.events()).isEmpty();
        assertThat(again.reply().resultOrThrow(Result.ImportResult.class).outcomes())
                .containsExactly(ImportRow.Outcome.UNCHANGED, ImportRow.Outcome.REVOKED, ImportRow.Outcome.REVOKED);
    }

    private static ImportRow row(String owner, String id, String secret) {
        return new ImportRow(
                owner,
                new Change.KeyImported(new KeyId(id), digest(secret), null, Given.settings(), Instant.EPOCH, null));
    }

    private static Action imports(ImportRow... rows) {
        return new Action.ImportKeys(List.of(rows));
    }

    private static void forgetExpired(Given owner) {
        keysOf(owner.store, 'X').stream()
                .filter(key -> Arrays.compareUnsigned(key, IdempotencyStore.lastExpired(owner.now)) <= 0)
                .forEach(key -> IdempotencyStore.forget(owner.store, key, owner.now));
    }

    private static List<byte[]> keysOf(StoreBatch store, char kind) {
        List<byte[]> keys = new ArrayList<>();
        store.forEach((key, value) -> {
            if (value != null && key[0] == kind) {
                keys.add(key);
            }
        });
        return keys;
    }
}
