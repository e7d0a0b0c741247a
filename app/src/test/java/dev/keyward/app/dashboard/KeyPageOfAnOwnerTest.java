package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.PercentEncoding;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KeyPageOfAnOwnerTest extends BrowserTestBase {
    @Test
    void anEndUserListsCreatesRotatesAndRevokesTheirOwnKeys() {
        TestSpace space = node.newSpace(SHOP + "selfService: {secretField: token}\nkeys: {maxPerOwner: 2}");
        named(space, "bob", "Somebody else's");
        Answer used = named(space, "ada", "Used");
        assertThat(space.verify(used.secret())).isEqualTo("VALID");
        browser.eventually(
                () -> assertThat(space.admin().get("/keys/" + used.id()).at("/lastUsedAt"))
                        .isNotEqualTo("null"));
        String link = portalLink(space, "ada");
        // As a customer's own site would send its user here.
        browser.open("http://localhost:" + node.adminUrl().getPort() + "/")
                .script("location.href = arguments[0]", link);

        browser.lists("#rows .name", "Used");
        assertThat(browser.all("[data-label='Last used'] time")).hasSize(1);
        assertThat(browser.driver().getCurrentUrl()).isEqualTo(node.adminUrl() + "/portal");
        browser.click("Create key")
                .lists("dialog[open] .choices code", "orders:read", "orders:write")
                .lists("dialog[open] [data-preset]", "Ordering");
        String secret = browser.type("Name", "Laptop")
                .click("Create key")
                .sees("#usage-line", "Authorization: Bearer shop_")
                .text("#secret");
        assertThat(space.verify(secret, "orders:read")).isEqualTo("VALID");
        browser.click("Done")
                .sees("main", "You have 2 of 2", "Revoke one to make room")
                .lists("#open-create:enabled");

        String rotated = browser.click("Rotate Laptop")
                .click("Rotate key")
                .sees("#outcome", "Key rotated")
                .text("#secret");
        assertThat(List.of(space.verify(secret), space.verify(rotated))).containsExactly("REVOKED", "VALID");
        browser.click("Done").click("Revoke Laptop").click("Revoke key").sees("main", "You have 1 of 2");
        assertThat(space.verify(rotated)).isEqualTo("REVOKED");
        assertThat(space.admin().get("/events?actor=ada").each("/data/actor/kind"))
                .containsExactly("portal", "portal", "portal");

        browser.expectRefusal(401).open(url(space, "/keys")).sees("h1", "Sign in");
        browser.expectRefusal(401).open(link).sees(".problem", "has been opened already");
    }

    @Test
    void thePageSaysWhenAccessIsOffAndWhenItIsClosed() {
        TestSpace space = node.example("media");
        browser.open(portalLink(space, "ada"))
                .sees("main", "Your API access is switched off", "You have no keys yet")
                .lists("#open-create:enabled");

        browser.click("Sign out").sees("h1", "You are signed out");
        browser.expectRefusal(401).open(node.adminUrl() + "/portal").sees("main", "Get a new link");
        browser.expectRefusal(401)
                .open(node.adminUrl() + "/portal/open#cut-short")
                .sees(".problem", "is not whole");
    }

    @Test
    void markupStaysTextOnEveryPage() {
        String markup = "\"'><img src=x></textarea></title>&amp;";
        TestSpace space = node.newSpace(Json.tree(Map.of(
                        "keyPrefix",
                        "kw_",
                        "name",
                        markup,
                        "scopes",
                        List.of(Map.of("name", "<b>\"a", "description", markup)),
                        "presets",
                        Map.of("<img src=x>", List.of("<b>\"a"))))
                .toString());
        String body = Json.tree(Map.of(
                        "owner",
                        markup,
                        "name",
                        markup,
                        "description",
                        markup,
                        "scopes",
                        List.of("<b>\"a"),
                        "meta",
                        Map.of("note", markup)))
                .toString();
        String id = space.admin().send("POST", "/keys", body).expect(201).id();
        space.admin()
                .send(
                        "PATCH",
                        "/keys/" + id,
                        Json.tree(Map.of("description", markup + "!")).toString())
                .expect(200);
        String encoded = PercentEncoding.encodeSegment(markup);

        asRoot(space, "/keys/" + id).click("Edit");
        assertThat(browser.find("input", "Name").getDomProperty("value")).isEqualTo(markup);
        for (String path : List.of(
                "/keys/" + id, "/keys?owner=" + encoded, "/owners", "/owner?name=" + encoded, "", "/file", "/audit")) {
            browser.open(url(space, path)).sees("main", "<img src=x></textarea></title>&amp;");
            assertNoInjectedElement();
        }
        browser.open(portalLink(space, markup))
                .sees("#rows", markup, "<b>\"a")
                .click("Rotate")
                .click("Rotate key")
                .sees("#outcome", markup);
        assertNoInjectedElement();
    }

    private void assertNoInjectedElement() {
        assertThat(browser.script("return document.querySelectorAll('img[src=x], b').length"))
                .isEqualTo(0L);
    }
}
