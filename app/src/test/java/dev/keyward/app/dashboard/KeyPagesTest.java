package dev.keyward.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestSpace;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

class KeyPagesTest extends BrowserTestBase {
    @Test
    void aDoubleClickCreatesOneKeyWhoseSecretIsShownOnceWithACurlLineThatWorks() throws Exception {
        TestSpace space = node.newSpace(SHOP);
        asRoot(space, "/keys")
                .sees("main", "No keys yet")
                .click("Create key")
                .sees("dialog[open]", "orders:write", "Place orders");
        browser.type("Owner", "team-7")
                .type("Name", "CI")
                .type("Description", "Builds")
                .click("Ordering")
                .type("Expires on", "05012031");
        new Actions(browser.driver())
                .doubleClick(browser.find("button", "Create key"))
                .perform();

        browser.sees("#outcome", "Key created", "It will not be shown again", "Confirmed by 1 of 1 verifier");
        String secret = browser.text("#secret");
        Process curl = new ProcessBuilder("sh", "-c", browser.text("#usage-line") + " --silent --noproxy '*'").start();
        assertThat(new String(curl.getInputStream().readAllBytes(), UTF_8)).contains("\"code\":\"VALID\"");
        Answer keys = space.admin().get("/keys");
        assertThat(keys.each("/description")).containsExactly("Builds");
        assertThat(keys.at("/items/0/scopes")).isEqualTo("[\"orders:read\",\"orders:write\"]");
        assertThat(keys.at("/items/0/expiresAt")).isEqualTo("2031-05-01T23:59:59.999Z");

        browser.driver().setPermission("clipboard-read", "granted");
        browser.click("Copy the secret").sees("#outcome", "Copied");
        assertThat(browser.script("return navigator.clipboard.readText()")).isEqualTo(secret);
        browser.click("Done").lists("#rows .name", "CI").lists("#secret");
        assertThat(browser.driver().getPageSource()).doesNotContain(secret);
        // htmx notes the page's path, and nothing else may be kept.
        Object kept = browser.script("return Object.values({...localStorage, ...sessionStorage}) + document.cookie");
        assertThat(kept).isEqualTo("/spaces/" + space.id() + "/keys");
    }

    @Test
    void aKeyCanBeCreatedByKeyboardAloneAndARefusalLeadsToItsField() {
        TestSpace space = node.newSpace();
        asRoot(space, "/keys").expectRefusal(400);
        new Actions(browser.driver())
                .sendKeys(
                        Keys.TAB,
                        Keys.ENTER,
                        Keys.TAB,
                        Keys.ENTER,
                        "ada",
                        Keys.TAB,
                        "Typed",
                        Keys.TAB,
                        Keys.TAB,
                        "a::b",
                        Keys.ENTER)
                .perform();

        browser.sees("dialog[open] .problem", "'scopes[0]' must be");
        assertThat(browser.script("return document.activeElement.name + ' ' + document.activeElement.ariaInvalid"))
                .isEqualTo("scopes true");
        new Actions(browser.driver())
                .sendKeys(Keys.END, Keys.BACK_SPACE, Keys.BACK_SPACE, "c", Keys.ENTER)
                .perform();
        assertThat(space.verify(browser.sees("#secret", "kw_").text("#secret"), "a:c"))
                .isEqualTo("VALID");
        new Actions(browser.driver()).sendKeys(Keys.ESCAPE).perform();
        browser.eventually(() ->
                assertThat(browser.script("return document.activeElement.id")).isEqualTo("open-create"));
    }

    @Test
    void keysAreSearchedFilteredAndPaged() {
        TestSpace space = node.newSpace();
        String old = "'createdAt': '" + daysAgo(200) + "', ";
        String rows = IntStream.range(0, 60)
                .mapToObj(
                        i -> "{'owner': 'bulk', 'name': 'batch " + i + "', 'key': 'imported-secret-number-" + i + "'}")
                .collect(Collectors.joining(","));
        Answer imported = space.admin()
                .post(
                        "/keys/import",
                        "{'keys': [" + rows
                                + ", {'owner': 'ada', 'name': 'Idle', " + old + "'lastUsedAt': '" + daysAgo(91)
                                + "', 'key': 'imported-secret-of-idle'}"
                                + ", {'owner': 'ada', 'name': 'Busy', " + old + "'lastUsedAt': '" + daysAgo(89)
                                + "', 'key': 'imported-secret-of-busy'}"
                                + ", {'owner': 'bob', 'name': 'Lapsed', " + old + "'expiresAt': '" + daysAgo(3)
                                + "', 'key': 'imported-secret-of-lapsed'}]}");
        assertThat(imported.at("/imported")).as(imported.text()).isEqualTo("63");

        assertThat(asRoot(space, "/keys").all("#rows .name")).hasSize(50);
        browser.click("Show more").sees("#rows", "Lapsed").lists("#more");
        assertThat(browser.all("#rows .name")).hasSize(63).doesNotHaveDuplicates();
        assertThat(browser.script("return getComputedStyle(document.querySelector('tr.expired .name')).color"))
                .isEqualTo("rgb(180, 32, 43)");

        browser.follow("Unused for 90 days")
                .lists("#rows .name", "Idle")
                .follow("Expired")
                .lists("#rows .name", "Lapsed");
        browser.type("Exact owner", "ada" + Keys.ENTER)
                .sees("main", "No keys match")
                .follow("Active")
                .sees("#rows", "Busy", "Idle");
        browser.type("Name, prefix", "BUS" + Keys.ENTER).lists("#rows .name", "Busy");
        browser.type("Name, prefix", "imported-secret-of-idle" + Keys.ENTER).sees("h1", "Idle");
        assertThat(browser.driver().getCurrentUrl()).doesNotContain("secret");
    }

    @Test
    void aKeyIsEditedDisabledRotatedAndRevokedAndItsHistorySaysByWhom() {
        TestSpace space = node.newSpace(SHOP);
        Answer key =
                space.create("ada", "'expiresAt': '2031-05-01T10:00:00Z'", "'meta': {'a': 1, 'b': {'c': 2, 'd': 3}}");
        Answer admin = node.adminKey("read:" + space.id(), "write:" + space.id(), "audit:" + space.id());
        browser.signIn(url(space, "/keys/" + key.id()), admin.secret())
                .sees("#usage", "No checks in the last 24 hours");

        browser.click("Edit").type("Name", "Checkout").click("orders:write").click("Addresses, rate limits");
        browser.type("Rate limits", "60 per minute, 500 per 7 days")
                .type("Metadata", "{\"b\": {\"c\": 9}}")
                .click("Save changes")
                .sees("h1", "Checkout");
        Answer edited = space.admin().get("/keys/" + key.id());
        assertThat(edited.at("/meta")).isEqualTo("{\"b\":{\"c\":9}}");
        assertThat(edited.at("/limits"))
                .isEqualTo("[{\"limit\":60,\"windowSeconds\":60},{\"limit\":500,\"windowSeconds\":604800}]");
        assertThat(edited.at("/expiresAt"))
                .as("an untouched expiry keeps its time of day")
                .isEqualTo("2031-05-01T10:00:00Z");

        browser.click("Disable").sees(".titled", "Disabled");
        assertThat(space.verify(key.secret())).isEqualTo("DISABLED");
        browser.click("Enable")
                .sees(".titled", "Active")
                .click("Rotate")
                .type("The old secret", "In 1 hour")
                .click("Rotate key");
        String rotated = browser.sees("#outcome", "The old secret works until").text("#secret");
        assertThat(List.of(space.verify(key.secret()), space.verify(rotated, "orders:write")))
                .containsOnly("VALID");

        browser.click("Done")
                .click("Revoke")
                .sees("dialog[open]", "This cannot be undone")
                .click("Cancel");
        assertThat(space.verify(rotated)).isEqualTo("VALID");
        browser.click("Revoke")
                .type("Reason", "Leaked")
                .click("Revoke key")
                .sees("#outcome", "Key revoked", "Confirmed by 1 of 1 verifier");
        assertThat(space.verify(rotated)).isEqualTo("REVOKED");
        browser.click("Done")
                .lists(
                        "#events strong",
                        "Key revoked",
                        "Key rotated",
                        "Key enabled",
                        "Key disabled",
                        "Key changed",
                        "Key created")
                .sees(
                        "#events",
                        "Reason: Leaked",
                        "name from test to Checkout",
                        "By the admin key " + admin.id(),
                        "By the root key")
                .lists("main .actions");
    }

    @Test
    void anEditDoesNotOverwriteSomebodyElses() {
        TestSpace space = node.newSpace();
        String id = space.create("ada").id();
        asRoot(space, "/keys/" + id).click("Edit").type("Name", "Mine");
        space.admin().patch("/keys/" + id, "{'name': 'Theirs'}").expect(200);

        browser.expectRefusal(412).click("Save changes").sees("dialog[open] .problem", "Somebody changed this");
        assertThat(space.admin().get("/keys/" + id).at("/name")).isEqualTo("Theirs");
    }

    @Test
    void anOwnerIsSwitchedDeniedAndSwept() {
        TestSpace space = node.newSpace(SHOP);
        // A browser would rewrite a path that held this name.
        String secret = space.create("..").secret();
        space.create("..");
        asRoot(space, "/owners").follow("..").sees("h1", "..").lists("#rows .name", "test", "test");

        browser.click("Switch off")
                .sees("dialog[open]", "2 keys")
                .click("Switch off")
                .sees("main", "API access is switched off");
        assertThat(space.verify(secret)).isEqualTo("OWNER_DISABLED");
        browser.click("Switch on")
                .sees(".titled", "On")
                .click("Edit")
                .click("orders:read")
                .click("Save changes")
                .sees("#details", "orders:read");
        assertThat(space.verify(secret, "orders:read")).isEqualTo("INSUFFICIENT_SCOPE");
        browser.click("Link to key page")
                .sees("#portal-link", node.adminUrl() + "/portal/open#")
                .click("Done");
        browser.click("Revoke all keys")
                .click("Revoke 2 keys")
                .sees("#outcome", "2 keys revoked", "Confirmed by 1 of 1");
        assertThat(space.verify(secret)).isEqualTo("REVOKED");
    }

    private static Instant daysAgo(int days) {
        return Instant.now().minus(Duration.ofDays(days));
    }
}
