package dev.keyward.app.dashboard;

import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;

class PlanPagesTest extends BrowserTestBase {
    @Test
    void anOperatorMovesAnOwnerWhoThenSeesThePlanAndWhatIsLeft() {
        TestSpace space = node.example("assistant");
        space.create("bob");
        space.verify(space.create("ada").secret());
        String limits = "5000 per calendar month, 10 per minute sliding, 50 per calendar day for chat:write";

        asRoot(space, "/owner?name=ada")
                .sees("#details", "free", "1 of 2", "100000 per calendar month, from the plan")
                .sees("#limits", "99,999 left")
                .click("Edit")
                .type("Billing day", "1")
                .type("Rate limits", limits)
                .script("document.querySelector('dialog[open] [name=plan]').value = 'pro'");
        browser.click("Save changes").sees("#details", "pro", "1 of 20", limits).sees("#limits", "4,999 left");

        browser.open(url(space, "/owners?plan=pro")).lists("#rows .name", "ada");
        browser.open(portalLink(space, "ada")).sees("#plan", "pro").sees("#access", "4,999 left", "until");
    }
}
