package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.Tokens;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a team does in the dashboard beside editing one key. */
class EverydayWorkTest extends BrowserTestBase {
    @Test
    void aFirstVisitLeadsToACheckedKeyWithAnExpiryFromAPreset() {
        TestSpace space = node.newSpace("{keyPrefix: first_, keys: {maxLifetimeDays: 30}}");
        asRoot(space, "/keys").click("Create the first key").lists("[data-expiry]", "In 7 days", "In 30 days");
        browser.type("Owner", "ada")
                .type("Name", "First")
                .click("In 7 days")
                .click("Create key")
                .sees("#usage-line", "curl");
        String secret = browser.text("#secret");
        browser.click("Done").sees("#first-steps", "Done");
        assertThat(Duration.between(
                        Instant.now(), Instant.parse(space.admin().get("/keys").at("/items/0/expiresAt"))))
                .isBetween(Duration.ofDays(6), Duration.ofDays(8));

        assertThat(space.verify(secret)).isEqualTo("VALID");
        browser.eventually(() -> assertThat(browser.open(url(space, "/keys")).all("#first-steps"))
                .isEmpty());
        browser.click("Create key")
                .type("Owner", "ada")
                .type("Name", "Longest")
                .click("In 30 days")
                .click("Create key")
                .sees("#secret", "first_");
    }

    @Test
    void theSelectedKeysAreRevokedAndNoOthers() {
        TestSpace space = node.newSpace();
        List<Answer> keys =
                List.of(named(space, "ada", "One"), named(space, "bob", "Two"), named(space, "bob", "Three"));
        asRoot(space, "/keys")
                .lists("#open-revoke-selected")
                .click("Select all")
                .click("Select Two")
                .click("Revoke 2 keys");
        browser.type("Reason", "Left")
                .click("Revoke keys")
                .sees("dialog[open]", "2 keys revoked", "in force everywhere");
        assertThat(keys).map(key -> space.verify(key.secret())).containsExactly("REVOKED", "VALID", "REVOKED");
    }

    @Test
    void anAdminKeyTakesARoleAndAMistypedScopeIsPointedOut() {
        TestSpace space = node.newSpace();
        asRoot(space, "/keys")
                .follow("Admin keys")
                .click("Create key")
                .type("Owner", "ops")
                .type("Name", "Desk");
        browser.click("Support")
                .script(
                        "const s = document.querySelector('[name=roleSpace]'); s.value = arguments[0]; s.dispatchEvent(new Event('change', {bubbles: true}))",
                        space.id());
        assertThat(browser.find("input", "Scopes").getDomProperty("value"))
                .isEqualTo("read:" + space.id() + " write:" + space.id());
        browser.type("Scopes", "wirte:*")
                .expectRefusal(400)
                .click("Create key")
                .sees("dialog[open] .problem", "must be *, or read, write");
        browser.type("Scopes", "read:" + space.id() + " write:* audit:no-such-space")
                .click("Create key");
        String warning = "The admin scope 'audit:no-such-space' names a space that does not exist.";
        browser.lists("dialog[open] .warn li", warning)
                .click("Done")
                .follow("Desk")
                .sees("main", warning);
        assertThat(node.adminKey("audit:no-such-space").at("/warnings/0")).isEqualTo(warning);
    }

    @Test
    void anOwnerIsFoundAndSwitchedOffAfterAQuestion() {
        TestSpace space = node.newSpace();
        String secret = named(space, "Team Zoë", "Theirs").secret();
        named(space, "bob", "Other");
        asRoot(space, "/owners").type("Part of a name", "zoe").click("Search").lists("#rows .name", "Team Zoë");
        browser.follow("Team Zoë").click("Switch off").sees("dialog[open]", "1 key will be refused");
        assertThat(space.verify(secret)).isEqualTo("VALID");
        browser.click("Switch off").lists("#rows .badge", "Access off");
        assertThat(space.verify(secret)).isEqualTo("OWNER_DISABLED");
        browser.open(url(space, "/keys")).lists("#rows .badge", "Active", "Access off");
    }

    @Test
    void timesAreInTheViewersZoneOrInUtc() {
        TestSpace space = node.newSpace();
        String id = space.create("ada", "'expiresAt': '2099-01-01T00:00:00Z'").id();
        browser.driver().executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", "Asia/Tokyo"));
        try {
            asRoot(space, "/keys/" + id).sees("#details", "1 Jan 2099, 09:00:00 GMT+9");
            browser.click("Times in UTC").open(url(space, "/keys/" + id)).sees("#details", "1 Jan 2099, 00:00:00 UTC");
        } finally {
            browser.script("localStorage.clear()");
            browser.driver().executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", ""));
        }
    }

    @Test
    void aTrySaysWhyALoginTokenIsRefused() {
        TestSpace space = node.newSpace(
                "{keyPrefix: kw_, login: {issuer: '$ISSUER', secretEnv: KEYWARD_JWT_SECRET}, gateway: {acceptLogins: true}}");
        Instant later = Instant.now().plusSeconds(3_600);
        asRoot(space, "")
                .type("Secret", space.login("ada"))
                .click("Try")
                .sees("#trial", "Passes", "names the owner ada");
        browser.type("Secret", Tokens.signed(TestNode.JWT_SECRET, "https://other.example", "ada", later))
                .click("Try")
                .sees("#trial", "Refused", "issuer");
        browser.type("Secret", Tokens.signed("x".repeat(40), space.issuer(), "ada", later))
                .click("Try")
                .sees("#trial", "Refused", "signature");
    }
}
