package dev.keyward.app.importing;

import static dev.keyward.app.importing.Importing.failures;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exports that could give a key more access than it had, against a real server. Each file has secrets of its own. */
class ExportFilesTest {
    private static TestSpace space;
    private static Importing command;

    @BeforeAll
    static void start() {
        space = TestNode.shared().newSpace();
        command = new Importing(space);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            01a-two-headers.csv             |                              | Line 4: this is a second header
            01b-fields-around-list.json     | --owner=fallback             | Line 1: beside the list of keys, the object has 'owner', 'enabled', 'allowedIps'
            01c-two-headers-other-order.csv |                              | Line 3: this is a second header
            04-mistyped-column.json         | --column=allowedIps=netwroks | Line 2: neither this row nor any other has the field 'netwroks'
            05-kong-jwt-secrets.json        | --column=owner=consumer.id   | Line 3: The row is a JWT credential, not an API key
            10b-kong-deck.yaml              |                              | Line 1: this is Kong's decK YAML
            10d-aws-get-api-keys.json       | --owner=aws                  | give --column key=value
            """)
    void anAmbiguousFileImportsNothingAndNamesTheCause(String file, String flag, String message) {
        int events = space.eventTypes("").size();

        for (String mode : List.of("--dry-run", "--batch-size=1")) {
            Run run = flag == null ? run(file, mode) : run(file, mode, flag);
            assertThat(run.exitCode()).isOne();
            assertThat(run.err()).contains(message).doesNotContain("example-secret");
        }
        assertThat(space.eventTypes("")).hasSize(events);
    }

    @Test
    void aKeyWithoutPermissionsGainsNoDefaultScopes() throws IOException {
        String file = Files.readString(Importing.FILES.resolve("03-space.yaml"), UTF_8);
        TestSpace files = TestNode.shared().newSpace(file.replace("id: files\n", ""));

        Run run = new Importing(files)
                .recipe("better-auth.csv", Importing.FILES.resolve("03-better-auth-null-permissions.csv"));

        assertThat(failures(run)).contains("Line 3", "at least one scope");
        assertThat(files.verify("example-secret-03-1", "files:read")).isEqualTo("VALID");
        assertThat(files.verify("example-secret-03-2")).isEqualTo("UNKNOWN_KEY");
    }

    @Test
    void anUnkeyExportWithFewerColumnsIsRead() throws IOException {
        command.recipe("unkey.tsv", Importing.FILES.resolve("02b-unkey-recipe-output.tsv"))
                .succeeded();

        assertThat(command.fields("example-secret-02b-1", "owner", "name")).containsExactly("bakery", "Office only");
    }

    @Test
    void aSpentKeyComesInWithoutCredits() throws IOException {
        betterAuth("06a-better-auth-spent.csv").succeeded();
        assertThat(codes("06a", 2)).containsExactly("VALID", "NO_CREDITS");
        assertThat(betterAuth("06a-better-auth-spent.csv").succeeded().out()).contains("2 unchanged");
    }

    @Test
    void twoConfigurationsAreNotMixed() throws IOException {
        assertThat(failures(betterAuth("06b-better-auth-two-configs.csv")))
                .contains("Line 3", "'configId'", "its own space");
        assertThat(codes("06b", 2)).containsOnly("UNKNOWN_KEY");
    }

    @Test
    void aPlainStarBecomesNoWildcard() throws IOException {
        assertThat(failures(betterAuth("06c-better-auth-star.csv"))).contains("Line 3", "has a *");
        assertThat(codes("06c", 2)).containsExactly("VALID", "UNKNOWN_KEY");

        command.run("owner,key,scopes\na,a-real-wildcard-0001,files:*").succeeded();
        assertThat(space.verify("a-real-wildcard-0001", "files:delete")).isEqualTo("VALID");
    }

    @Test
    void aKeyThatALaterRowSwitchesOffDoesNotWork() {
        assertThat(failures(run("06d-aws-repeated-key.csv", "--owner=aws", "--batch-size=1")))
                .contains("Line 2: The row on line 4", "Line 4: The row on line 2", "'enabled'");
        assertThat(codes("06d", 2)).containsExactly("UNKNOWN_KEY", "VALID");
    }

    @Test
    void aKeyThatALaterRowRevokesDoesNotWork() {
        assertThat(failures(run("07-revoked-later.csv", "--batch-size=1")))
                .contains("Line 2: The row on line 4", "marks it revoked");
        assertThat(codes("07", 2)).containsExactly("UNKNOWN_KEY", "VALID");
    }

    @Test
    void aRowThatDiffersFromItsStoredKeyFailsAndChangesNothing() {
        run("08-first.csv").succeeded();

        for (Run run : List.of(run("08-second.csv", "--dry-run"), run("08-second.csv"))) {
            assertThat(failures(run))
                    .containsPattern("Line 2: .*'scopes'.*still live")
                    .containsPattern("Line 3: .*'enabled'.*still live");
            assertThat(run.out()).contains("1 unchanged, 2 failed");
        }
        Run revoked = command.run("owner,key,revoked_at\nbakery,example-secret-08-3,2025-01-01");
        assertThat(failures(revoked)).contains("Line 2", "'revoked'", "still live", "keyward keys revoke key_");
        assertThat(revoked.out()).doesNotContain("skipped");
        assertThat(run("08-first.csv").succeeded().out()).contains("0 imported, 3 unchanged");
    }

    @Test
    void roundedOwnersAreNotMerged() {
        assertThat(failures(run("09-excel-rounded-owners.csv")))
                .contains("Line 2", "Line 3", "a spreadsheet rounded it", "as text");
        assertThat(codes("09", 3)).containsExactly("UNKNOWN_KEY", "UNKNOWN_KEY", "VALID");
    }

    @Test
    void secondsLeftAreNamedAndNotDropped() {
        assertThat(failures(run("10a-kong-ttl.json", "--column=owner=consumer.id")))
                .contains("Line 13: 'ttl' is the seconds left at the time of the export", "now + .ttl")
                .doesNotContain("empty");
        assertThat(codes("10a", 2)).containsExactly("VALID", "UNKNOWN_KEY");
    }

    @Test
    void aWholeNumberMayHaveAPoint() {
        run("10c-whole-number-with-point.jsonl").succeeded();

        assertThat(command.fields("example-secret-10c-2", "limits/0/limit")).containsExactly("1200");
    }

    @Test
    void theAnswerOfAwsIsRead() throws IOException {
        command.recipe("aws.json", Importing.FILES.resolve("10d-aws-get-api-keys.json"))
                .succeeded();

        assertThat(codes("10d", 2)).containsExactly("VALID", "DISABLED");
    }

    private static Run run(String file, String... flags) {
        return command.run(
                "",
                Stream.concat(Stream.of(Importing.FILES.resolve(file).toString()), Stream.of(flags))
                        .toArray(String[]::new));
    }

    private static Run betterAuth(String file) throws IOException {
        return command.recipe("better-auth.csv", Importing.FILES.resolve(file));
    }

    private static List<String> codes(String file, int keys) {
        return IntStream.rangeClosed(1, keys)
                .mapToObj(key -> space.verify("example-secret-" + file + "-" + key))
                .toList();
    }
}
