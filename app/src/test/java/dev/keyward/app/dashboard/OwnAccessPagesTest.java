package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;

class OwnAccessPagesTest extends BrowserTestBase {
    @Test
    void aStreamSwitchesItselfOffAndOnUntilAnAdministratorKeepsItOff() {
        TestSpace radio = node.example("radio");
        String key = radio.create("stream-1", "'preset': 'All Read'").secret();
        String keyPage = node.adminUrl() + "/portal";

        browser.open(portalLink(radio, "stream-1"))
                .click("Switch off")
                .click("Switch off")
                .sees("main", "You can switch it on below");
        assertThat(radio.verify(key)).isEqualTo("OWNER_DISABLED");
        browser.click("Switch on").lists("#access button", "Switch off");
        assertThat(radio.verify(key)).isEqualTo("VALID");
        browser.click("Switch off").click("Switch off").lists("#access button", "Switch on");

        asRoot(radio, "/audit").sees("main", "Owner switched itself off", "Owner's own switch turned on");
        browser.open(url(radio, "/owner?name=stream-1"))
                .sees("main", "This owner has switched its own API access off")
                .click("Keep off")
                .lists("#keep-off");
        browser.open(keyPage).sees("main", "Ask an administrator").lists("#access button");
    }

    @Test
    void anAdministratorOptsAnOwnerInAndItsRevokedKeysLeaveItsPage() {
        TestSpace media = node.example("media");
        media.admin()
                .patch("/owners/ada", "{'enabled': true, 'deniedScopes': ['media:write']}")
                .expect(200);
        String key = media.create("ada", "'scopes': ['downloads:write']").secret();
        browser.open(portalLink(media, "ada")).sees("#access", "Not opted in to", "downloads:write");

        asRoot(media, "/owner?name=ada").click("Edit");
        browser.eventually(
                () -> browser.find("[name^='optIn.']", "downloads:write").click());
        browser.click("Save changes").sees("#details", "Opt-in scopes", "downloads:write", "media:write");
        assertThat(media.verify(key, "downloads:write")).isEqualTo("VALID");

        browser.open(node.adminUrl() + "/portal")
                .sees("#access", "Opted in to", "downloads:write")
                .click("Revoke test")
                .click("Revoke key")
                .sees("main", "You have no keys");
    }
}
