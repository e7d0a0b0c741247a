package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;

class CreditPagesTest extends BrowserTestBase {
    @Test
    void anAdministratorGrantsCreditsAndTheCustomerSeesWhatIsLeft() {
        TestSpace space = node.newSpace(SHOP);
        Answer key = named(space, "ada", "Metered");
        asRoot(space, "/owner?name=ada").sees("#credits", "no balance").click("Start a balance");
        browser.type("Credits", "1200").click("Change balance").sees("#credits", "1,200");
        browser.open(url(space, "/keys/" + key.id())).click("Start a balance");
        browser.type("Credits", "50").click("Change balance").sees("#events", "Credits added", "50 credits");
        assertThat(space.verify(key.secret())).isEqualTo("VALID");
        browser.eventually(() ->
                assertThat(space.admin().get("/usage/owners").each("/checks")).isNotEmpty());

        browser.open(portalLink(space, "ada"))
                .sees("#credits", "1,199 left")
                .sees("#rows", "49 credits of its own")
                .sees("#usage", "Valid");

        browser.open(url(space, "/owner?name=ada"))
                .click("Remove balance")
                .click("Remove balance")
                .sees("#credits", "no balance");
    }
}
