package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Parallel;
import dev.keyward.app.testing.TestSpace;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** {@code keys revoke} and {@code keys disable} with the list's filters. */
class KeysByFilterTest {
    private final Shell shell = Shell.inNewSpace();
    private final TestSpace space = shell.space();

    @Test
    void nothingChangesWithoutAYes() {
        Answer key = space.create("ada");

        assertThat(shell.text("keys revoke --owner ada --dry-run --yes")).contains(key.id(), "1 key to revoke");
        assertThat(shell.json("keys disable --owner ada --dry-run")
                        .at("/keys/0/id")
                        .asText())
                .isEqualTo(key.id());
        for (String input : List.of("", "\n", "no\n", "yesterday\n")) {
            Run run = shell.piping(input, "keys revoke --owner ada");
            assertThat(run.exitCode()).isEqualTo(1);
            assertThat(run.out()).contains(key.id());
            assertThat(run.err()).contains("Revoke 1 key of space " + space.id() + "?", "--yes");
        }
        assertThat(shell.text("keys disable --idle-since 1d --yes")).contains("No key to disable");
        assertThat(space.verify(key.secret())).isEqualTo("VALID");
    }

    @Test
    void exactlyTheMatchingKeysChange() {
        List<Answer> keys = Parallel.times(20, number -> space.create("ada"));
        Answer other = space.create("bob");
        space.admin().delete("/keys/" + keys.get(0).id()).expect(200);

        assertThat(shell.piping("y\n", "keys disable --owner ada").succeeded().out())
                .contains("Disabled 19 keys.", "Confirmed by");
        assertThat(space.verify(keys.get(1).secret())).isEqualTo("DISABLED");
        assertThat(shell.json("keys revoke --status disabled --reason tidy --yes")
                        .path("changed")
                        .asInt())
                .isEqualTo(19);

        assertThat(keys).allMatch(key -> space.verify(key.secret()).equals("REVOKED"));
        assertThat(space.verify(other.secret())).isEqualTo("VALID");
        assertThat(space.admin().get("/events?key=" + keys.get(1).id()).text()).contains("tidy");
    }

    @Test
    void aMissingIdNeverMeansAllKeys() {
        Answer key = space.create("ada");
        Map<String, String> variables = shell.variables();
        variables.putAll(Map.of("KEYWARD_OWNER", "ada", "KEYWARD_YES", "1"));

        assertThat(Run.of(variables, "keys", "revoke").failedWith(2)).contains("ID, or a filter");
        shell.run("keys revoke --yes --owner", "").failedWith(1);
        shell.run("keys revoke --yes", "").failedWith(1);
        shell.run("keys revoke --dry-run", key.id()).failedWith(2);
        shell.run("keys disable --owner ada", key.id()).failedWith(2);
        shell.run("keys disable --owner ada --yes --if-match 1").failedWith(2);
        assertThat(space.verify(key.secret())).isEqualTo("VALID");

        Run.of(variables, "keys", "revoke", key.id()).succeeded();
        assertThat(space.verify(key.secret())).isEqualTo("REVOKED");
    }
}
