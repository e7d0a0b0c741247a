package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

class SpacePagesTest extends BrowserTestBase {
    @Test
    void aTrySaysWhyAndSpendsNothing() {
        TestSpace space = node.newSpace(SHOP);
        String secret = space.create("ada", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]")
                .secret();
        asRoot(space, "")
                .type("Secret", secret)
                .type("Path", "/orders/7")
                .click("Try")
                .sees("#trial", "Passes", "GET /orders/*");
        browser.type("Method", "POST")
                .click("Try")
                .sees("#trial", "ROUTE_NOT_ALLOWED", "No route of the space file matches");
        browser.type("Path", "/orders").click("Try").sees("#trial", "Refused", "lacks the scope orders:write", "403");

        assertThat(space.verify(secret))
                .as("the one check that the limit allows")
                .isEqualTo("VALID");
        browser.click("Switch off")
                .sees("dialog[open]", "Every check")
                .click("Switch off")
                .sees("main", "is switched off");
        assertThat(space.verify(secret)).isEqualTo("SPACE_DISABLED");
        browser.click("Switch on").sees(".titled", "On");
        assertThat(space.admin().get("").at("/enabled")).isEqualTo("true");
    }

    @Test
    void theEditorMarksAMistakeOnItsLineAndSavesOnlyWithoutOne() {
        TestSpace space = node.newSpace(SHOP);
        asRoot(space, "/file");
        browser.script("const e = document.querySelector('.CodeMirror').CodeMirror; e.focus(); e.setCursor(2, 0)");
        new Actions(browser.driver()).sendKeys("colour: red", Keys.ENTER).perform();

        browser.sees(".CodeMirror div:has(> .mistaken)", "colour: red", "'colour' is not a known field")
                .click("Save")
                .sees("#verdict", "Line 3:");
        assertThat(space.eventTypes("")).containsExactly("space.configured");

        browser.script(
                "const e = document.querySelector('.CodeMirror').CodeMirror; e.setValue(e.getValue().replace('colour: red', '').replace('shop_', 'store_'))");
        browser.sees("#verdict", "No mistakes").lists(".mistake").click("Save").sees("#outcome", "Space file saved");
        assertThat(space.admin().get("").at("/keyPrefix")).isEqualTo("store_");
        browser.sees(".CodeMirror", "keyPrefix: store_");
    }

    @Test
    void theAuditLogIsFilteredAndLive() {
        TestSpace space = node.newSpace();
        String first = named(space, "ada", "First").id();
        asRoot(space, "/audit").lists("#events strong", "Key created", "Space file applied");
        named(space, "bob", "Second");
        browser.sees("#events li", "Key created Second for bob");

        browser.type("Event", "Key revoked")
                .type("Owner", "ada")
                .click("Filter")
                .sees("main", "No events match");
        space.admin().post("/owners/bob/revoke-keys", "").expect(200);
        space.admin().delete("/keys/" + first).expect(200);
        browser.lists("#events strong", "Key revoked").lists(".empty");
    }

    @Test
    void theFleetAndTheReferenceAreShown() {
        Answer fleet = node.admin().get("/v1/verifiers");
        browser.signIn(node.adminUrl() + "/", TestNode.ROOT_KEY)
                .follow("Fleet")
                .sees("#fleet", "local", fleet.at("/items/0/id"), "Answering");

        browser.follow("API reference").sees("h1", "API reference");
        assertThat(browser.all(".operation summary").stream().map(line -> line.replaceFirst("^(\\S+ \\S+).*", "$1")))
                .containsAll(node.routeNames());
        browser.click("POST /v1/spaces/{space}/keys Create")
                .sees("#createKey", "Needs write:<space>", "allowedIps", "\"owner\": \"team-7\"");
    }

    @Test
    void aCredentialSeesOnlyWhatItAllowsAndStopsWithItsKey() {
        TestSpace space = node.newSpace();
        TestSpace other = node.newSpace();
        String id = space.create("ada").id();
        Answer reader = node.adminKey("read:" + space.id(), "audit:" + other.id());
        browser.open(node.adminUrl() + "/")
                .type("Admin credential", "wrong")
                .expectRefusal(401)
                .click("Sign in")
                .sees(".problem", "not known");

        browser.signIn(url(space, "/keys/" + id), reader.secret())
                .lists("main button")
                .lists("#events");
        browser.lists(".sections a", "Keys", "Owners", "Space", "Space file", "Fleet", "API reference")
                .click("Space " + space.id());
        assertThat(browser.all(".switcher a"))
                .containsExactlyInAnyOrder(space.id(), other.id(), "All spaces, or a new one…");
        browser.follow(other.id()).lists(".sections a", "Audit log", "Fleet", "API reference");
        browser.expectRefusal(403)
                .open(url(other, "/keys"))
                .sees("main", "You cannot open this page", "read:" + other.id());

        node.space("_admin").admin().delete("/keys/" + reader.id()).expect(200);
        browser.expectRefusal(401).open(url(space, "/keys")).sees("main", "Sign in", "has been revoked");
    }

    @Test
    void aLinkFromAnotherSiteFindsTheSessionAndSigningOutEndsIt() {
        TestSpace space = node.newSpace();
        asRoot(space, "/keys");
        // To a browser, localhost is another site than 127.0.0.1.
        browser.open("http://localhost:" + node.adminUrl().getPort() + "/")
                .expectRefusal(401)
                .script("location.href = arguments[0]", url(space, "/owners"));
        browser.sees("main", "No owners yet").click("Sign out").sees("h1", "Sign in");
        browser.expectRefusal(401).open(url(space, "/owners")).sees("h1", "Sign in");
    }
}
