package dev.keyward.registry.rules;

import static dev.keyward.registry.rules.Given.createKey;
import static dev.keyward.registry.rules.Given.given;
import static dev.keyward.registry.rules.Given.outcome;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.credits.Spent;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.LeakSource;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyNotices;
import dev.keyward.schemas.keys.LeakAction;
import dev.keyward.schemas.keys.RateLimit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Every api node asks for each notice, some of them late. */
class NoticeRulesTest {
    private static final KeyId KEY = new KeyId("a");
    private static final Instant EXPIRY = Given.settings().expiresAt();

    private final Given given = given(createKey("a"));

    @Test
    void anExpiryIsToldOnceAndNotBeforeItsTime() {
        Action expired = new Action.NoteExpiry(KEY, EXPIRY, KeyNotices.Expiry.EXPIRED);
        assertThat(ask(expired)).isEqualTo("CONFLICT");
        assertThat(ask(new Action.NoteExpiry(KEY, EXPIRY.plusSeconds(1), KeyNotices.Expiry.EXPIRING)))
                .isEmpty();

        given.after(Duration.ofDays(365));
        assertThat(ask(expired)).isEqualTo("key.expiring key.expired");
        assertThat(ask(expired)).isEmpty();
        assertThat(ask(new Action.NoteExpiry(KEY, EXPIRY, KeyNotices.Expiry.EXPIRING)))
                .isEmpty();
    }

    @Test
    void anIdleKeyIsSparedByAChangeOrADelay() {
        assertThat(outcome(given.whenLate(new Action.DisableIdleKey(KEY, 1, 90))))
                .isEqualTo("UNAVAILABLE");
        assertThat(ask(new Action.DisableIdleKey(KEY, 1, 90))).isEqualTo("key.updated");
        ask(Given.update("a", "{'enabled': true}"));
        assertThat(ask(new Action.DisableIdleKey(KEY, 1, 90))).isEqualTo("PRECONDITION_FAILED");
    }

    @Test
    void aLeakIsActedOnHoweverLate() {
        Action report = new Action.ReportLeak(KEY, Given.digest("a"), LeakAction.REVOKE, LeakSource.PUBLIC, null);
        assertThat(outcome(given.whenLate(report))).isEqualTo("key.leaked key.revoked");
        assertThat(ask(report)).isEmpty();
    }

    @Test
    void eachMarkOfAQuotaIsToldOnceInAWindow() {
        assertThat(ask(quota(null, 80, 7))).isEqualTo("quota.reached");
        assertThat(stored('Q')).containsExactly("{\"v\":2,\"window\":7}");
        assertThat(ask(quota(null, 80, 7))).isEmpty();
        assertThat(ask(quota(null, 100, 7))).isEqualTo("quota.reached");
        assertThat(ask(quota(KEY, 80, 7))).isEqualTo("quota.reached");
        assertThat(ask(quota(null, 80, 8))).isEqualTo("quota.reached");
        assertThat(ask(quota(null, 80, 7))).isEmpty();
        assertThat(ask(quota(new KeyId("other"), 80, 7))).isEqualTo("NOT_FOUND");
    }

    @Test
    void aLowBalanceIsToldAgainOnlyAfterATopUpToTheMark() {
        assertThat(ask(low(0))).isEmpty();
        add(100);
        assertThat(ask(low(50))).isEmpty();
        assertThat(ask(low(60))).isEqualTo("credits.low");
        assertThat(stored('N')).containsExactly("{\"v\":2,\"below\":50,\"missing\":10}");
        assertThat(ask(low(61))).isEmpty();

        add(9);
        assertThat(ask(low(61))).isEmpty();
        add(91);
        assertThat(ask(low(61))).as("a request from before the top-up").isEmpty();
        add(-100);
        assertThat(ask(low(61))).isEqualTo("credits.low");
    }

    private String ask(Action action) {
        return outcome(given.when(action));
    }

    private void add(long amount) {
        assertThat(ask(new Action.ChangeCredits(null, amount, null, Spent.NOTHING)))
                .isEqualTo("credits.added");
    }

    private Action low(long spent) {
        return new Action.NoteLowCredits(
                null, new Spent(given.ledger.credits(Given.ADA, null).epoch(), spent), 50);
    }

    private List<String> stored(char kind) {
        List<String> values = new ArrayList<>();
        given.store.forEach((key, value) -> {
            if (key[0] == kind) {
                values.add(new String(value, UTF_8));
            }
        });
        return values;
    }

    private static Action quota(KeyId key, int percent, long window) {
        return new Action.NoteQuota(
                new Change.QuotaReached(key, new RateLimit(10, CalendarPeriod.MONTH), percent, window, 8, EXPIRY));
    }
}
