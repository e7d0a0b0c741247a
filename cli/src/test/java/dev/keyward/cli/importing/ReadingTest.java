package dev.keyward.cli.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.keyward.cli.Run;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the client makes of files as people save them. */
class ReadingTest {
    private static final String SECRET = "a-plain-secret-0001";
    private static final Digest DIGEST = Secret.of(SECRET).digest();
    private static final String CLEAN =
            "owner,name,key,enabled,expiresAt\nteam-7,Café," + SECRET + ",false,2031-05-21T10:00:00Z\n";
    private static final String ROW = "{\"sha256\":\"" + DIGEST.toHex()
            + "\",\"owner\":\"team-7\",\"name\":\"Café\",\"expiresAt\":\"2031-05-21T10:00:00Z\",\"enabled\":false}";

    private static RecordingServer server;

    @BeforeAll
    static void start() throws IOException {
        server = new RecordingServer();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    static Stream<Arguments> savedFiles() {
        String json = ROW.replace("\"sha256\":\"" + DIGEST.toHex(), "\"key\":\"" + SECRET);
        return Stream.of(
                arguments("UTF-8", CLEAN),
                arguments("UTF-8", "\uFEFF" + CLEAN),
                arguments("UTF-16LE", "\uFEFF" + CLEAN.replace(',', '\t')),
                arguments("UTF-16BE", "\uFEFF" + CLEAN),
                arguments("UTF-16LE", CLEAN),
                arguments("windows-1252", CLEAN.replace(',', ';').replace("\n", "\r\n")),
                arguments("UTF-8", CLEAN.replace('\n', '\r').strip()),
                arguments("UTF-8", "API keys, May\n\n" + CLEAN.replace("\n", "\n,,,,\n\n")),
                arguments("UTF-8", CLEAN.replace(",", " ,\u00A0")),
                arguments(
                        "UTF-8",
                        CLEAN.replace("expiresAt", "Expires At")
                                .replace("owner", "OWNER")
                                .replace("false", "No")),
                arguments("UTF-8", CLEAN.replace("expiresAt", "expires_at").replace("false", "0")),
                arguments("UTF-8", json),
                arguments("UTF-8", "[\n" + json + "\n]"),
                arguments("UTF-16LE", "\uFEFF{\"keys\": [" + json + "]}"),
                arguments("UTF-8", "\r\n" + json + "\r\n\r\n"));
    }

    @ParameterizedTest
    @MethodSource("savedFiles")
    void everyWayOfSavingGivesTheSameRowAndNeverTheSecret(String charset, String text) {
        server.run(text.getBytes(Charset.forName(charset))).succeeded();

        assertThat(server.bodies).containsExactly("{\"keys\":[" + ROW + "]}");
    }

    @Test
    void aDigestMayBeHexOrEitherBase64PaddedOrNot() {
        byte[] bytes = HexFormat.of().parseHex("fbff".repeat(16));
        Stream<String> forms = Stream.concat(
                Stream.of("fbff".repeat(16), "FBFF".repeat(16), "\\x" + "fbff".repeat(16)),
                Stream.of(Base64.getEncoder(), Base64.getUrlEncoder())
                        .flatMap(encoder -> Stream.of(encoder, encoder.withoutPadding()))
                        .map(encoder -> encoder.encodeToString(bytes)));

        Run run = server.run("sha256\n" + forms.collect(Collectors.joining("\n")), "--owner", "o");

        assertThat(run.succeeded().out()).contains("1 imported, 6 unchanged");
        assertThat(sent("sha256")).containsExactly("fbff".repeat(16));
    }

    @Test
    void aDigestIsNeverTakenForASecretInSilence() {
        String digest = Base64.getUrlEncoder().withoutPadding().encodeToString(DIGEST.toBytes());
        String file = "owner,key\no," + digest;

        assertThat(server.run(file).failedWith(1))
                .contains("Line 2", "--column sha256=key", "--column key=key")
                .doesNotContain(digest);
        assertThat(server.rows()).isEmpty();

        server.run(file, "--column", "sha256=key").succeeded();
        assertThat(sent("sha256")).containsExactly(DIGEST.toHex());

        assertThat(server.run(file, "--column", "key=key").succeeded().err()).contains("taken for a plain secret");
        assertThat(sent("sha256")).containsExactly(Secret.of(digest).digest().toHex());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2031-05-01 10:00:00+00        |                          | 2031-05-01T10:00:00Z
            2031-05-01 10:00:00.25+05:30  |                          | 2031-05-01T04:30:00.250Z
            2031-05-01 10:00:00 UTC       |                          | 2031-05-01T10:00:00Z
            1935396000                    |                          | 2031-05-01T10:00:00Z
            1935396000123                 |                          | 2031-05-01T10:00:00.123Z
            1.935396000123E+12            |                          | 2031-05-01T10:00:00.123Z
            21.05.2031                    |                          | 2031-05-21
            May 1, 2031                   |                          | 2031-05-01
            01/02/2031                    | --date-order=dmy         | 2031-02-01
            01/02/2031                    | --date-order=mdy         | 2031-01-02
            2031-05-01 10:00:00           | --time-zone=Europe/Paris | 2031-05-01T08:00:00Z
            5/21/2031 12:30 AM            | --time-zone=UTC          | 2031-05-21T00:30:00Z
            NULL                          |                          | ''
            """)
    void readsTimes(String written, String flag, String expected) {
        server.run("owner;key;expiresAt\no;" + SECRET + ";" + written, flag == null ? "-" : flag)
                .succeeded();

        assertThat(sent("expiresAt")).containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            expiresAt | 01/02/2031          | --date-order dmy
            expiresAt | 2031-05-01 10:00:00 | --time-zone UTC
            expiresAt | 3600                | may be a duration
            expiresAt | 1.9354E+12          | a spreadsheet rounded
            expiresAt | 2031-02-30          | no date or time that exists
            expiresAt | 21/05/31            | four digits
            ttl       | 86400               | the seconds left
            enabled   | maybe               | true or false
            status    | pending             | --column status=
            meta      | {plan               | must be JSON
            name      | a-plain-secret-0001 | repeats the secret
            prefix    | a-plain-secret-0    | most of the secret
            sha256    | abc                 | 64 hex digits
            """)
    void namesTheLineTheCauseAndTheRemedyOfWhatItCannotRead(String column, String value, String message) {
        Run run = server.run("Title\nowner;key;" + column + "\no;" + SECRET + ";" + value);

        assertThat(run.failedWith(1)).contains("Line 3", message).doesNotContain(SECRET);
        assertThat(server.rows()).isEmpty();
    }

    @Test
    void aJsonNumberWithAFractionIsReadAsItIsWritten() {
        server.run("""
                [{"owner": 17.0, "key": "secret-of-row-0001", "expiresAt": 1935396000.25},
                 {"owner": 18.0, "key": "secret-of-row-0002", "expiresAt": 1935396000123.0}]
                """).succeeded();

        assertThat(sent("owner")).containsExactly("17.0", "18.0");
        assertThat(sent("expiresAt")).containsExactly("2031-05-01T10:00:00.250Z", "2031-05-01T10:00:00.123Z");
    }

    @Test
    void textInAnotherCodePageNeedsItsName() {
        byte[] file =
                ("owner,key\nДима," + SECRET + "\nЯн,another-plain-secret").getBytes(Charset.forName("windows-1251"));

        assertThat(server.run(file).err()).contains("Line 2", "Line 3", "--encoding");
        assertThat(server.rows()).isEmpty();
        server.run(file, "--encoding", "windows-1251").succeeded();
        assertThat(sent("owner")).containsExactly("Дима", "Ян");
    }

    @Test
    void aBrokenRowCostsNoOther() {
        Run run = server.run("""
                owner,name,key
                a,"two
                lines",secret-of-row-0001
                b,"unclosed,secret-of-row-0002
                c,fine,secret-of-row-0003
                d,short
                e,one,too many,secret-of-row-0005
                f,fine,secret-of-row-0006
                """, "--json");

        assertThat(run.exitCode()).isOne();
        assertThat(run.json().findValuesAsText("line")).containsExactly("4", "6", "7");
        assertThat(sent("owner")).containsExactly("a", "c", "f");
        assertThat(sent("name")).startsWith("two\nlines");
    }

    @Test
    void aBrokenOrHugeJsonLineCostsNoOther() {
        String row = "{\"owner\":\"%1$s\",\"key\":\"" + SECRET + "%1$s\",\"meta\":%2$s}\n";
        Run run = server.run(
                row.formatted("a", "{}")
                        + row.formatted("b", "{")
                        + row.formatted("c", "[".repeat(998) + "]".repeat(998))
                        + row.formatted("d", "{\"x\":\"" + "x".repeat(70_000) + "\"}")
                        + row.formatted("e", "{}"),
                "--json");

        assertThat(run.json().findValuesAsText("line")).containsExactly("2", "3", "4");
        assertThat(sent("owner")).containsExactly("a", "e");
    }

    @Test
    void jsonThatIsCutShortKeepsItsWholeRows() {
        Run run = server.run("[" + ROW + ",\n" + ROW.substring(0, 90));

        assertThat(run.failedWith(1)).contains("Line 2", "cut short");
        assertThat(server.rows()).hasSize(1);
    }

    @Test
    void flagsFillWhatRowsLackAndUnknownColumnsGetOneWarning() {
        Run run = server.run(
                        "Token,owner,scopes,Colour,Size\nsecret-of-row-0001,,,red,1\nsecret-of-row-0002,own,c,blue,2",
                        "--column",
                        "key=token",
                        "--owner",
                        "given",
                        "--scopes",
                        "a,b")
                .succeeded();

        assertThat(run.err()).hasLineCount(1).contains("ignored: Colour, Size");
        assertThat(sent("owner")).containsExactly("given", "own");
        assertThat(server.rows()).map(row -> row.path("scopes").toString()).containsExactly("[\"a\",\"b\"]", "[\"c\"]");
    }

    @Test
    void aKeyThatWasOutOfUseDoesNotComeAlive() {
        Run run = server.run("""
                owner,key,revoked_at,status,is_active
                a,secret-of-row-0001,2024-01-01,,
                b,secret-of-row-0002,,deleted,
                c,secret-of-row-0003,,suspended,
                d,secret-of-row-0004,,,f
                e,secret-of-row-0005,,active,t
                """).succeeded();

        assertThat(run.out()).contains("3 imported", "2 skipped");
        assertThat(sent("revoked")).containsExactly("true", "true", "", "", "");
        assertThat(sent("enabled")).containsExactly("", "", "false", "false", "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                    | is empty
            a-plain-secret-0001   | No header
            ```json [{}] ```      | code fence
            owner,name            | no 'key' or 'sha256'
            key,Key               | Two columns give 'key'
            """)
    void aFileThatCannotBeUnderstoodSendsNothing(String file, String message) {
        assertThat(server.run(file.getBytes(UTF_8)).failedWith(1))
                .contains(message)
                .doesNotContain(SECRET);
        assertThat(server.bodies).isEmpty();
    }

    private static List<String> sent(String field) {
        return server.rows().stream().map(row -> row.path(field).asText()).toList();
    }
}
