package dev.keyward.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.Run;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands make of a server in trouble. */
class TroubleTest {
    private static final String KEY = """
            'id': 'key_1', 'space': 'default', 'owner': 'ada', 'name': 'CI', 'scopes': [], 'status': 'revoked',
            'enabled': true, 'createdAt': '2031-05-01T10:00:00Z'""";
    private static final String EVENT = "{'id': 'e1', 'type': 'dev.keyward.key.melted', 'time': '2031-05-01T10:00:00Z',"
            + " 'sequence': '000000000001', 'data': {'space': 'default', 'requestId': 'req_1', 'heat': 9,"
            + " 'actor': {'kind': 'furnace', 'id': 'f1'}}}";
    private static final String REVOKED = "{" + KEY + ", 'propagation': %s}";
    private static final String CONFIRMED = REVOKED.formatted("{'confirmed': true, 'verifiers': 3, 'pending': []}");

    private final ScriptedServer server = new ScriptedServer();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void aWriteOfUnknownOutcomeIsSentAgainUnderTheSameKey() {
        server.thenError(503, "OUTCOME_UNKNOWN").thenHangUp().then(200, CONFIRMED);
        Run run = server.run("keys", "revoke", "key_1").succeeded();
        assertThat(run.out()).contains("Revoked key_1", "Confirmed by 3 verifiers.");
        List<String> keys = server.sent("Idempotency-Key");
        assertThat(keys).hasSize(3).doesNotContainNull().containsOnly(keys.get(0));
    }

    @Test
    void anOutcomeThatStaysUnknownNamesTheKeyToGoOnWith() {
        server.thenError(503, "OUTCOME_UNKNOWN").thenError(503, "UNAVAILABLE").thenError(503, "UNAVAILABLE");
        Run run = server.run("keys", "create", "--owner=ada", "--name=CI");
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err())
                .contains(
                        "may or may not",
                        "--idempotency-key " + server.sent("Idempotency-Key").get(0));
    }

    @Test
    void aRefusalIsNotSentAgain() {
        server.thenError(409, "KEY_LIMIT_REACHED");
        assertThat(server.run("keys", "create", "--owner=ada", "--name=CI").failedWith(1))
                .contains("KEY_LIMIT_REACHED");
        assertThat(server.requests).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--json=true", "--json=false"})
    void anUnconfirmedWriteWarnsAndNamesTheVerifier(String json) {
        server.then(200, REVOKED.formatted("""
                {'confirmed': false, 'verifiers': 3,
                 'pending': [{'id': 'eu-2', 'region': 'eu', 'answersUntil': '2031-05-01T10:15:00Z'}]}"""));
        Run run = server.run("keys", "revoke", "key_1", json).succeeded();
        assertThat(run.out()).doesNotContain("Confirmed");
        assertThat(run.err()).contains("not confirmed by 1 of 3", "eu-2 (region eu)", "2031-05-01T10:15:00Z");
    }

    @Test
    void aNewerServersFieldsStatusesAndTypesAreShown() {
        String key = "{" + KEY.replace("revoked", "frozen") + ", 'colour': 'teal'}";
        server.then(200, "{'items': [" + key + "], 'total': 1}").then(200, key).then(200, "{'items': [" + EVENT + "]}");
        assertThat(server.run("keys", "list").succeeded().out()).contains("key_1", "frozen");
        assertThat(server.run("keys", "get", "key_1").succeeded().out()).contains("colour", "teal");
        assertThat(server.run("audit").succeeded().out()).contains("key.melted", "furnace");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            keys list         | {'items': [{'id': 'key_1', 'createdAt': 'noon'}]}
            keys revoke key_1 | {'name': ['CI']}
            owners list       | {'items': [null]}
            spaces usage      | {'items': [{'hour': '2031-05-01T10:00:00Z', 'counts': {'VALID': null}}]}
            audit             | {'items': [{}]}
            verify kw_any     | {'code': 'VALID'}
            """)
    void anAnswerOfAnotherShapeIsOneClearLine(String command, String answer) {
        server.then(200, answer);
        assertThat(server.run(command.split(" ")).failedWith(1)).contains("its answer cannot be read");
    }

    @Test
    void aNewSecretIsShownWhateverElseIsWrongWithTheAnswer() {
        server.then(201, "{'id': 'key_1', 'key': 'kw_new', 'propagation': 'soon'}");
        Run run = server.run("keys", "create", "--owner=ada", "--name=CI");
        assertThat(run.out()).contains("kw_new");
        assertThat(run.failedWith(1)).contains("accepted the request");
    }

    @Test
    void aListGoesOnPastEmptyAndShortPages() {
        server.then(200, "{'items': [], 'nextCursor': 'a+'}")
                .then(200, "{'items': [{'id': 'one'}], 'nextCursor': 'b'}")
                .then(200, "{'items': [{'id': 'two'}], 'nextCursor': 'c'}")
                .then(200, "{'items': [], 'nextCursor': null}");
        JsonNode list = server.run("keys", "list", "--json").succeeded().json();
        assertThat(list.findValuesAsText("id")).containsExactly("one", "two");
        assertThat(list.get("nextCursor").isNull()).isTrue();
        assertThat(server.requests.get(1).target()).endsWith("cursor=a%2B");
    }

    @Test
    void aListThatBreaksOffIsAFailure() {
        server.then(200, "{'items': [{'id': 'one'}], 'nextCursor': 'b'}").thenError(503, "UNAVAILABLE");
        assertThat(server.run("keys", "export").failedWith(1)).contains("UNAVAILABLE");
    }

    @Test
    void followingGoesOnFromTheLastWholeEvent() {
        server.then(200, ": hello\n\nid: 1\ndata: {'id': 'one'}\n\nid: 2\ndata: {'id': 'tw")
                .thenError(503, "UNAVAILABLE")
                .then(200, "id: 2\ndata: {'id': 'two'}\n\n");
        Run run = server.run("audit", "--follow", "--json", "--limit=2").succeeded();
        assertThat(run.out().lines()).containsExactly("{\"id\":\"one\"}", "{\"id\":\"two\"}");
        assertThat(run.err()).contains("Trying again").hasLineCount(1);
        assertThat(server.sent("Last-Event-ID")).containsExactly(null, "1", "1");
    }

    @Test
    void followingEndsWhenTheAdminKeyIsRevoked() {
        server.then(200, "id: 1\ndata: " + EVENT + "\n\n").thenError(401, "UNAUTHORIZED");
        assertThat(server.run("audit", "--follow").failedWith(1)).contains("UNAUTHORIZED");
    }

    @Test
    void anOutageIsNotShownAsABadKeyAndTheCheckPortNeverSeesTheAdminKey() {
        server.thenError(503, "UNAVAILABLE");
        Run run = server.run("verify", "kw_any");
        assertThat(run.failedWith(1)).contains("UNAVAILABLE");
        assertThat(run.out()).isEmpty();
        assertThat(server.sent("Authorization")).containsOnlyNulls();
    }

    @Test
    void anotherKindOfServerAndAClosedPortNameTheFlag() {
        server.then(200, "<html>");
        assertThat(server.run("spaces", "list").failedWith(1)).contains("not as Keyward does", "--url");
        server.close();
        assertThat(server.run("spaces", "list").failedWith(1)).contains("Cannot connect", "--url");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            keys create --owner=ada                        | --name
            keys update key_1                              | nothing to change
            keys update key_1 --clear=name                 | --clear takes any of
            keys update key_1 --clear=limits --limits=5/s  | both set and cleared
            keys update key_1 --limits=5                   | 60/1m
            keys update key_1 --meta=[1]                   | JSON object
            keys update key_1 --meta=null                  | JSON object
            keys rotate key_1 --grace=60                   | a number and a unit
            keys revoke key_1 --idempotency-key=           | 1 to 255
            keys revoke key_1 --if-match=                  | etag
            keys list --limit=0                            | 1 or more
            keys export --format=xlsx                      | --format
            keys                                           | subcommand
            audit --owner=ada export                       | after 'export'
            owners get \uFFFD\uFFFD                        | locale
            keys revoke kw_abcdefghijklmnopqrstuvwxyz234567abcdefghijklmhz47sjy | That is a secret
            """)
    void wrongUsageIsNamedAndSendsNothing(String command, String message) {
        assertThat(server.run(command.split(" ")).failedWith(2)).contains(message);
        assertThat(server.requests).isEmpty();
    }
}
