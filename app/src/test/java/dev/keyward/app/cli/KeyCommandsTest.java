package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class KeyCommandsTest {
    private final Shell shell = Shell.inNewSpace();
    private final TestSpace space = shell.space();

    @Test
    void createShowsAWorkingSecretThatTheDocumentedPatternFinds() throws IOException {
        String shown = shell.text("keys create --owner ada --name CI --scopes builds:read");
        String pattern = Files.readString(Path.of("../docs/guides/manage-keys.md"))
                .replaceFirst("(?s).*```regex\n(.*?)\n.*", "$1");
        Matcher secret = Pattern.compile(pattern).matcher(shown);
        assertThat(secret.find()).as(pattern).isTrue();
        assertThat(space.verify(secret.group(), "builds:read")).isEqualTo("VALID");
        assertThat(shown).containsOnlyOnce(secret.group()).contains("Confirmed by 1 verifier.");
    }

    @Test
    void everySettingCanBeSetChangedAndCleared() {
        JsonNode key = shell.json(
                "keys create --owner ada --name CI --scopes a,b --scope c --description Builds --expires-at 2099-05-01"
                        + " --limits 60/m,5000/1d --allowed-ips 10.0.0.0/8",
                "--meta={\"a\": 1, \"price\": 1.10}");
        assertThat(key.toString())
                .contains("[\"a\",\"b\",\"c\"]", "Builds", "2099-05-01T23:59:59", "[\"10.0.0.0/8\"]", "1.10")
                .contains("[{\"limit\":60,\"windowSeconds\":60},{\"limit\":5000,\"windowSeconds\":86400}]");
        String update = "keys update " + key.get("id").asText();

        assertThat(shell.json(update + " --name CD --limits none --scopes=", "--meta={\"a\": null}")
                        .toString())
                .contains("\"CD\"", "Builds", "\"limits\":[]", "\"scopes\":[]", "\"meta\":{\"price\":1.10}");
        JsonNode cleared = shell.json(update + " --clear description,expires-at,limits,allowed-ips,meta");
        assertThat(List.of("description", "expiresAt", "limits", "allowedIps"))
                .allMatch(field -> cleared.get(field).isNull());
        assertThat(cleared.get("meta")).isEmpty();
    }

    @Test
    void aKeyIsDisabledEnabledRotatedAndRevoked() {
        Answer key = space.create("ada");
        assertThat(shell.text("keys disable", key.id())).startsWith(key.id() + " is disabled.");
        assertThat(space.verify(key.secret())).isEqualTo("DISABLED");
        assertThat(shell.text("keys enable", key.id())).startsWith(key.id() + " is active.");

        String second =
                shell.json("keys rotate --grace 1h", key.id()).get("key").asText();
        assertThat(List.of(space.verify(key.secret()), space.verify(second))).containsOnly("VALID");
        String third = shell.json("keys rotate", key.id()).get("key").asText();
        assertThat(space.verify(second)).isEqualTo("REVOKED");

        assertThat(shell.text("keys revoke", key.id(), "--reason=in a+b & c")).contains("Revoked", "Confirmed");
        assertThat(space.verify(third)).isEqualTo("REVOKED");
        assertThat(shell.text("audit --type key.revoked")).contains("in a+b & c");
        assertThat(shell.run("keys enable", key.id()).failedWith(1)).contains("KEY_REVOKED");
    }

    @Test
    void aWriteRunTwiceUnderOneIdempotencyKeyIsMadeOnce() {
        String create = "keys create --owner ada --name CI --idempotency-key once";
        assertThat(shell.json(create).get("key")).isEqualTo(shell.json(create).get("key"));
        assertThat(shell.json("keys list").get("items")).hasSize(1);
    }

    @Test
    void theEtagThatGetShowsGuardsAWrite() {
        String id = space.create("ada").id();
        String etag = shell.text("keys get", id).replaceFirst("(?s).*etag +(\\S+).*", "$1");
        shell.text("keys update --name first", id, "--if-match=" + etag.replace("\"", ""));
        assertThat(shell.run("keys update --name second", id, "--if-match=" + etag)
                        .failedWith(1))
                .contains("PRECONDITION_FAILED");
    }

    @Test
    void getShowsAKeyAsItWas() {
        Answer key = space.create("ada");
        await().until(() ->
                Instant.now().isAfter(Instant.parse(key.at("/createdAt")).plusMillis(1)));
        shell.text("keys revoke", key.id());
        assertThat(shell.text("keys get", key.id())).containsPattern("status +revoked");
        assertThat(shell.text("keys get", key.id(), "--at=" + key.at("/createdAt")))
                .containsPattern("status +active");
    }

    @Test
    void listFiltersAndGoesOnFromItsCursor() {
        assertThat(shell.text("keys list")).isEqualToIgnoringNewLines("No keys.");
        assertThat(shell.json("keys list").get("items")).isEmpty();
        String first =
                space.create("a+b@example.com", "'expiresAt': '2090-01-01'").id();
        String second = space.create("bo").id();
        shell.text("keys update --name Nightly", second);
        shell.text("keys disable", second);

        assertThat(ids("--owner a+b@example.com")).containsExactly(first);
        assertThat(ids("--expires-before 2091-01-01T00:00:00+02:00")).containsExactly(first);
        assertThat(ids("--status disabled")).containsExactly(second);
        assertThat(ids("--search night")).containsExactly(second);
        assertThat(ids("--created-before 1d")).isEmpty();
        assertThat(ids("--unused-since 2090-01-01")).containsExactly(second, first);

        Run page = shell.run("keys list --limit 1").succeeded();
        assertThat(page.out()).startsWith("ID ").contains(second).hasLineCount(2);
        assertThat(ids(page.err().strip().replaceFirst(".* with ", ""))).containsExactly(first);
    }

    @Test
    void verifyAndLookupReadStandardInputAndUsageCountsOnlyChecks() {
        Answer key = space.create("ada", "'scopes': ['a']", "'allowedIps': ['10.0.0.0/8']");
        assertThat(shell.text("keys usage", key.id())).contains("No checks");
        assertThat(shell.piping(key.secret() + "\n", "keys lookup").succeeded().out())
                .contains(key.id());
        assertThat(shell.piping(key.secret() + "\r\n", "verify --scopes a --ip 10.1.1.1 --cost 2")
                        .succeeded()
                        .out())
                .contains("VALID", key.id())
                .doesNotContain(key.secret());
        Run refused = shell.run("verify --scopes a,b --ip 10.1.1.1", key.secret());
        assertThat(refused.exitCode()).isEqualTo(1);
        assertThat(refused.out()).contains("INSUFFICIENT_SCOPE");

        // Only a first use is reported at once, so the refusal may or may not be counted yet.
        await().atMost(TestNode.PATIENCE)
                .untilAsserted(() -> assertThat(shell.text("keys usage --from 1d", key.id()))
                        .containsPattern("^HOUR +VALID")
                        .containsPattern("Total +1\\b"));
        assertThat(shell.json("spaces usage").at("/items/0/counts/VALID").asInt())
                .isEqualTo(1);
    }

    @Test
    void noOutputLetsANameSteerTheTerminal() {
        String name = "a\u202Eb\u2028c";
        String id = shell.json("keys create --owner ada", "--name=" + name, "--meta={\"x\": \"\\u001b[2J\\u009b\"}")
                .get("id")
                .asText();
        for (String command : List.of(
                "keys get " + id,
                "keys list",
                "keys list --json",
                "keys export",
                "keys export --format csv",
                "audit",
                "audit export --format csv",
                "keys revoke " + id)) {
            assertThat(shell.text(command))
                    .as(command)
                    .contains("a\\u202eb")
                    .doesNotContainPattern("[\\x1b\\x9b\u202E\u2028]");
        }
        assertThat(shell.json("keys get", id).get("name").asText()).isEqualTo(name);
    }

    @Test
    void exportsAreExactAsJsonLinesAndTextAsCsv() throws IOException {
        String id = shell.json("keys create --owner 007 --name =1+1", "--description=Дима, \"quoted\"")
                .get("id")
                .asText();
        assertThat(shell.run("keys export").succeeded().json())
                .isEqualTo(space.admin().get("/keys/" + id).json());

        String csv = shell.text("keys export --format csv");
        assertThat(csv).startsWith("\uFEFFid,").endsWith("\r\n").hasLineCount(2);
        Map<String, String> row = new CsvMapper()
                .readerForMapOf(String.class)
                .with(CsvSchema.emptySchema().withHeader())
                .readValue(csv.substring(1));
        assertThat(row)
                .containsAllEntriesOf(
                        Map.of("id", id, "owner", "'007", "name", "'=1+1", "description", "Дима, \"quoted\""));
    }

    private List<String> ids(String flags) {
        return shell.json("keys list " + flags).findValuesAsText("id");
    }
}
