package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnerCommandsTest {
    private final Shell shell = Shell.inNewSpace();
    private final TestSpace space = shell.space();

    @ParameterizedTest
    @ValueSource(strings = {"a+b@example.com", "oidc|42", "two words", "Дима/7;%2F?#", ".."})
    void anyOwnerCanBeSwitchedAndHaveItsKeysRevoked(String owner) {
        Answer key = space.create(owner);
        assertThat(shell.text("owners disable", owner)).startsWith(owner + " is switched off, with 1 live key.");
        assertThat(space.verify(key.secret())).isEqualTo("OWNER_DISABLED");
        shell.text("owners enable", owner);
        assertThat(space.verify(key.secret())).isEqualTo("VALID");
        assertThat(shell.text("owners revoke-keys --reason left", owner)).startsWith("Revoked 1 key of " + owner);
        assertThat(space.verify(key.secret())).isEqualTo("REVOKED");
    }

    @Test
    void settingsAreSetShownAndCleared() {
        Answer key = space.create("ada", "'scopes': ['*']");
        shell.text("owners update ada --denied-scopes billing:* --limits 600/1m --meta {\"plan\":\"pro\"}");
        assertThat(space.verify(key.secret(), "billing:read")).isEqualTo("INSUFFICIENT_SCOPE");
        assertThat(shell.text("owners get ada")).contains("billing:*", "600", "pro");
        assertThat(shell.text("owners list")).containsPattern("ada +true +1 +billing:\\*");

        assertThat(shell.text("owners update ada --clear denied-scopes,limits,meta,enabled"))
                .doesNotContain("billing:*", "\"limit\"", "pro");
        assertThat(space.verify(key.secret(), "billing:read")).isEqualTo("VALID");
    }

    @Test
    void aPlanAndEveryKindOfLimitAreSetAndListed() {
        space.admin().put("", "{'keyPrefix': 'kw_', 'plans': {'pro': {}}}").expect(200);
        space.create("bob");

        shell.text("owners update ada --plan pro --cycle-day 15 --limits 9/m+sliding,50/day@reports:write");

        Answer ada = space.admin().get("/owners/ada");
        assertThat(ada.at("/cycleDay") + ada.at("/limits").replace('"', '\''))
                .isEqualTo(
                        "15[{'limit':9,'windowSeconds':60,'sliding':true},{'limit':50,'per':'day','scope':'reports:write'}]");
        assertThat(shell.text("owners list --plan pro"))
                .containsPattern("ada .* pro")
                .doesNotContain("bob");
        assertThat(shell.text("owners update ada --clear plan,cycle-day")).doesNotContain("pro");
    }

    @Test
    void optInsAreSetShownAndCleared() {
        shell.text("owners update ada --opt-in-scopes downloads:write,exports:read");
        assertThat(shell.text("owners get ada")).contains("optInScopes", "downloads:write", "exports:read");

        assertThat(shell.text("owners update ada --clear opt-in-scopes")).doesNotContain("downloads:write");
    }

    @Test
    void aPortalLinkLeadsToTheServerThatMadeIt() {
        assertThat(shell.text("owners portal-link ada"))
                .contains(space.node().adminUrl().toString(), "expiresAt");
    }

    @Test
    void anEmptyOwnerActsOnNobody() {
        Answer key = space.create("ada");
        assertThat(shell.run("owners revoke-keys", "").failedWith(1)).contains("empty");
        assertThat(shell.run("keys list --owner=").failedWith(1)).contains("owner");
        assertThat(space.verify(key.secret())).isEqualTo("VALID");
    }
}
