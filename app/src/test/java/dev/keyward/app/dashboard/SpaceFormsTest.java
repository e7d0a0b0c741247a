package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

class SpaceFormsTest extends BrowserTestBase {
    @Test
    void aSpaceIsMadeAndFilledByFormsAlone() {
        TestSpace taken = node.newSpace(SHOP);
        String id = taken.id() + "-new";
        browser.signIn(node.adminUrl() + "/spaces", TestNode.ROOT_KEY).click("Create space");
        browser.type("Id", taken.id())
                .type("Key prefix", "new_")
                .expectRefusal(400)
                .click("Create space");
        browser.sees("dialog[open]", "belongs to a space already");
        assertThat(taken.admin().get("").at("/keyPrefix")).isEqualTo("shop_");
        browser.type("Id", id).click("Create space").sees("h1", "Space file");

        browser.click("Add scope")
                .type("Name", "orders:read")
                .type("Description", "<b>See</b>")
                .click("Save");
        browser.sees("#part-scopes", "orders:read", "<b>See</b>").sees(".CodeMirror", "orders:read");
        browser.click("Edit limits")
                .type("Each key", "60 per minute")
                .click("Save")
                .sees("#part-limits", "60 per minute");
        browser.click("Add plan")
                .type("Name", "free")
                .type("Limits", "1000 per month")
                .click("Save")
                .sees("dialog[open]", "owners.defaultPlan")
                .click("Done")
                .sees("#part-plans", "free");
        browser.click("Add route")
                .type("Path", "/orders/*")
                .type("Needs", "orders:raed")
                .expectRefusal(400)
                .click("Save");
        browser.sees("dialog[open] .problem", "orders:raed")
                .type("Needs", "orders:read")
                .click("Save")
                .sees("#part-routes", "/orders/*");
        browser.click("Add route")
                .type("Path", "/orders/all")
                .type("Position", "1")
                .click("Admits keys")
                .click("Save");
        browser.lists("#part-routes code", "/orders/all", "/orders/*");

        Answer file = node.space(id).admin().get("");
        assertThat(file.at("/limits/perKey/0/windowSeconds")).isEqualTo("60");
        assertThat(file.at("/plans/free/limits/0/per")).isEqualTo("month");
        assertThat(file.at("/gateway/routes/0/keys")).isEqualTo("false");
        assertThat(file.at("/gateway/routes/1/keys")).isEqualTo("true");

        browser.click("Remove /orders/all").click("Remove route").lists("#part-routes code", "/orders/*");
        browser.click("Remove /orders/*").sees("dialog[open]", "Any valid key passes on every path");
    }

    @Test
    void aFormKeepsWhatItDoesNotShowAndLosesNobodysWork() {
        TestSpace space = node.newSpace(SHOP + "plans: {none: {scopes: []}}\n");
        asRoot(space, "/file")
                .click("Edit none")
                .type("Keys per owner", "2")
                .click("Save")
                .sees("#part-plans", "Keys per owner: 2");
        Answer file = space.admin().get("");
        assertThat(file.json().at("/plans/none/scopes")).hasToString("[]");
        assertThat(file.json().get("presets")).hasSize(2);

        browser.click("Edit orders:read").type("Description", "Mine");
        space.admin()
                .send("PUT", "", file.json().toString().replace("Shop API", "Theirs"))
                .expect(200);
        browser.expectRefusal(412).click("Save").sees("dialog[open] .problem", "Somebody changed this");
        assertThat(space.admin().get("").at("/name")).isEqualTo("Theirs");

        browser.open(url(space, "/file")).sees(".CodeMirror", "Theirs");
        browser.script("document.querySelector('.CodeMirror').CodeMirror.replaceSelection('#')");
        browser.click("Add scope").sees("#trouble", "not saved");
        browser.script("document.querySelector('.CodeMirror').CodeMirror.undo()");
    }

    @Test
    void aRetiredSpaceIsOutOfTheWay() {
        TestSpace used = node.newSpace();
        TestSpace retired = node.newSpace("{keyPrefix: old_, enabled: false}");
        browser.signIn(
                url(used, "/keys"),
                node.adminKey("read:" + used.id(), "read:" + retired.id()).secret());
        browser.click("Space " + used.id()).lists(".switcher a", used.id(), "All spaces, or a new one…");
        browser.follow("All spaces").lists("main .name", used.id()).lists("#open-create");
        browser.click("Retired spaces (1)").lists("main .name", used.id(), retired.id());
    }

    @Test
    void aFormWorksByKeyboardAndGivesTheFocusBack() {
        asRoot(node.newSpace(), "/file").find("button", "Add scope").sendKeys(Keys.ENTER);
        browser.sees("dialog[open]", "Add a scope");
        new Actions(browser.driver())
                .sendKeys("a:read", Keys.TAB, "Typed", Keys.ENTER)
                .perform();
        browser.sees("#part-scopes", "a:read", "Typed");
        browser.eventually(() ->
                assertThat(browser.script("return document.activeElement.id")).isEqualTo("open-scopes"));
    }
}
