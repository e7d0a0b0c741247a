package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.keys.Secret;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad input is refused with its cause, and writes nothing. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BadInputTest {
    private final TestSpace space =
            TestNode.shared().newSpace("{keyPrefix: kw_, scopes: [{name: read}], defaultScopes: [read]}");
    private final Client admin = space.admin();

    @AfterEach
    void nothingWasWritten() {
        assertThat(space.eventTypes("")).containsExactly("space.configured");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'colour': 'red'                              | colour                  | not a known field
            'enabled': false                             | enabled                 | not a known field
            'description': 7                             | description             | must be text
            'scopes': 'read'                             | scopes                  | must be a list
            'scopes': ['read', 'raed']                   | scopes[1]               | no scope of this space
            'scopes': ['*']                              | scopes[0]               | wildcard
            'scopes': []                                 | scopes                  | at least one
            'expiresAt': '2001-01-01'                    | expiresAt               | in the past
            'expiresAt': 3600                            | expiresAt               | 2031-05-01T10:00:00Z
            'expiresAt': 9223372036854775807             | expiresAt               | 2031-05-01T10:00:00Z
            'expiresAt': '2031-05-01T10:00:00'           | expiresAt               | 2031-05-01T10:00:00Z
            'expiresAt': '01/02/2031'                    | expiresAt               | 2031-05-01T10:00:00Z
            'allowedIps': []                             | allowedIps              | cannot be empty
            'allowedIps': ['example.com']                | allowedIps[0]           | CIDR
            'limits': [{'limit': 5, 'windowSeconds': 0}] | limits[0].windowSeconds | whole number
            'meta': []                                   | meta                    | must be an object
            """)
    void aBadFieldIsNamed(String field, String path, String cause) {
        for (Client client : List.of(admin, admin.with("Idempotency-Key", "bad"))) {
            Answer refused = client.post("/keys", "{'owner': 'ada', 'name': 'test', " + field + "}")
                    .expect(400, "INVALID_REQUEST");
            assertThat(refused.at("/error/field")).isEqualTo(path);
            assertThat(refused.at("/error/message")).contains(cause);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'owner': 'ada',",
                "[]",
                "null",
                "7",
                "",
                "{'name': 'a', 'owner': 'a'} {}",
                "{'owner': 'a', 'name': 'a', 'name': 'b'}",
                "owner=ada&name=CI"
            })
    void aBodyThatIsNoKeyIsRefused(String body) {
        admin.post("/keys", body).expect(400, "INVALID_REQUEST");
    }

    @ParameterizedTest
    @CsvSource({
        "/keys?owner=, owner",
        "/events?key=, key",
        "/keys?limit=0, limit",
        "/keys?limit=501, limit",
        "/keys?limit=ten, limit",
        "/keys?status=gone, status",
        "/keys?onwer=ada, onwer",
        "/keys?owner=a&owner=b, owner",
        "/keys?unusedSince=yesterday, unusedSince",
        "/keys?cursor=nonsense, cursor",
        "/owners?cursor=%21, cursor",
        "/events?cursor=ZQ, cursor",
        "/events?type=created, type",
        "/events?from=5, from",
        "/usage?to=2031-05-01T10:00:00, to"
    })
    void aBadQueryIsNamed(String path, String field) {
        assertThat(admin.get(path).expect(400, "INVALID_REQUEST").at("/error/field"))
                .isEqualTo(field);
    }

    @Test
    void whatIsTooLargeIsRefusedWithItsLimit() {
        assertThat(admin.post("/keys", "{'name': '" + "x".repeat(70_000) + "'}")
                        .expect(413, "TOO_LARGE")
                        .text())
                .contains("64 KiB");
        assertThat(admin.put("", "{'name': '" + "x".repeat(530_000) + "'}")
                        .expect(413, "TOO_LARGE")
                        .text())
                .contains("512 KiB");
        assertThat(admin.post("/keys/import", "{'keys': [" + "{},".repeat(5_000) + "{}]}")
                        .expect(413, "TOO_LARGE")
                        .text())
                .contains("5,000");
        assertThat(admin.post("/keys", "{'owner': 'a', 'name': '" + "x".repeat(101) + "'}")
                        .expect(400)
                        .text())
                .contains("1 to 100");
        assertThat(admin.get("/owners/" + "x".repeat(256)).expect(400).text()).contains("1 to 255");
        assertThat(admin.with("Idempotency-Key", "x".repeat(256))
                        .post("/keys", "{'owner': 'a', 'name': 'a'}")
                        .expect(400)
                        .text())
                .contains("1 to 255");
    }

    @Test
    void whatDoesNotExistIsNotFound() {
        Client root = space.node().admin();
        root.get("/v1/spaces/nowhere/keys").expect(404, "NOT_FOUND");
        root.post("/v1/spaces/nowhere/keys", "{'owner': 'a', 'name': 'a'}").expect(404, "NOT_FOUND");
        root.post("/v1/spaces/nowhere/owners/a/revoke-keys", "").expect(404, "NOT_FOUND");
        root.get("/v2/keys").expect(404, "NOT_FOUND");
        admin.delete("/keys/key_none").expect(404, "NOT_FOUND");
        assertThat(admin.delete("").expect(405, "METHOD_NOT_ALLOWED").header("Allow"))
                .isEqualTo("GET, PUT");
    }

    @Test
    void aSecretInTheWrongPlaceIsNotRepeated() {
        String secret = Secret.generate("kw_").reveal();
        Stream.of(
                        admin.get("/keys/" + secret),
                        admin.get("/keys?" + secret),
                        admin.as(secret).get("/keys"),
                        admin.post("/keys", "{'" + secret + "': 1}"),
                        admin.post("/keys/lookup", "{'key': " + secret + "}"),
                        admin.post("/keys", "{'owner': 'a', 'name': 'a', 'scopes': ['" + secret + "']}"),
                        space.node().admin().get("/v1/spaces/" + secret))
                .forEach(answer -> assertThat(answer.text()).contains("error").doesNotContain(secret.substring(10)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2026-12-21", "2020-01-01", "2099-01-01"})
    void anyDateSelectsAVersionAndWhatIsNoDateIsRefused(String date) {
        assertThat(admin.with("Keyward-Version", date).get("").expect(200).header("Keyward-Version"))
                .isEqualTo("2026-12-21");
        Answer refused = admin.with("Keyward-Version", "v" + date).get("").expect(400, "INVALID_REQUEST");
        assertThat(refused.header("X-Request-Id")).startsWith("req_");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        owner       | 'name': 'n', 'owner': '%s'
        name        | 'owner': 'a', 'name': 'Key %s'
        description | 'owner': 'a', 'name': 'n', 'description': '%s'
        meta        | 'owner': 'a', 'name': 'n', 'meta': {'old': ['%s']}
        prefix      | 'owner': 'a', 'name': 'n', 'prefix': '%s...'
        """)
    void anImportedRowMayNotRepeatItsSecret(String field, String fields) {
        String secret = "a-legacy\\\\secret-0001";
        Answer answer = admin.post(
                        "/keys/import", "{'keys': [{'key': '" + secret + "', " + fields.replace("%s", secret) + "}]}")
                .expect(200);

        assertThat(answer.at("/failed/0/message"))
                .contains("'" + field + "' gives away the secret")
                .doesNotContain("secret-0001");
    }
}
