package dev.keyward.app.importing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the route makes of rows that share a secret with each other, or with a stored key. */
class ImportRouteTest {
    private static final String SECRET = "secret-of-the-route-01";
    private static final String ROW = "{'owner': 'a', 'name': 'n', 'key': '" + SECRET + "'%s}";

    private final TestSpace space = TestNode.shared().newSpace("keyPrefix: kw_\ndefaultScopes: [read]");

    @Test
    void rowsThatContradictEachOtherAllFailEvenInDifferentSlices() {
        String dense = "{'owner': '', 'meta': {'a': [" + "0,".repeat(15_000) + "0]}}";
        String between = IntStream.range(0, 15).mapToObj(i -> dense).collect(Collectors.joining(","));

        for (String query : List.of("?dryRun=true", "")) {
            Answer answer = send(query, ROW.formatted(""), between, ROW.formatted(", 'enabled': false"));

            assertThat(List.of("/imported", "/failed/0/code", "/failed/0/field", "/failed/16/code"))
                    .map(answer::at)
                    .containsExactly("0", "CONFLICT", "enabled", "CONFLICT");
        }
        Answer revoked = send("", ROW.formatted(""), ROW.formatted(", 'revoked': true"));
        assertThat(List.of("/skipped", "/failed/0/field")).map(revoked::at).containsExactly("1", "revoked");
        assertThat(space.verify(SECRET)).isEqualTo("UNKNOWN_KEY");
    }

    @Test
    void aRowThatCannotBeReadKeepsItsSecretOut() {
        for (String unreadable : List.of(", 'disabled': true", ", 'revokedAt': '2024-01-01'")) {
            Answer answer = send("", ROW.formatted(""), ROW.formatted(unreadable));

            assertThat(List.of("/imported", "/failed/0/code", "/failed/1/code"))
                    .map(answer::at)
                    .containsExactly("0", "CONFLICT", "INVALID_REQUEST");
            assertThat(answer.at("/failed/0/message")).contains("index 1", "cannot be read");
        }
        assertThat(space.verify(SECRET)).isEqualTo("UNKNOWN_KEY");
    }

    @Test
    void equalRowsMakeOneKey() {
        for (String query : List.of("?dryRun=true", "")) {
            Answer answer =
                    send(query, ROW.formatted(", 'scopes': ['a', 'b']"), ROW.formatted(", 'scopes': ['b', 'a']"));

            assertThat(List.of("/imported", "/unchanged", "/failed"))
                    .map(answer::at)
                    .containsExactly("1", "1", "[]");
        }
    }

    @Test
    void aRowThatDiffersFromItsKeyNamesTheField() {
        String stored =
                ", 'scopes': ['a', 'b'], 'allowedIps': ['192.0.2.1'], 'expiresAt': '2999-01-01T00:00:00.123456Z',"
                        + " 'limits': [{'limit': 5, 'windowSeconds': 1}], 'meta': {'price': 1.10}, 'description': 'd'";
        send("", ROW.formatted(stored));

        String respelt =
                stored.replace("'a', 'b'", "'b', 'a'").replace(".1'", ".1/32'").replace("5,", "5.0,");
        assertThat(send("", ROW.formatted(respelt + ", 'lastUsedAt': '2024-01-01'"))
                        .at("/unchanged"))
                .isEqualTo("1");
        assertThat(List.of(
                        stored.replace("'b'", "'c'"),
                        stored.replace("['192.0.2.1']", "null"),
                        stored.replace("2999", "2998"),
                        stored.replace("5,", "6,"),
                        stored.replace("1.10", "2"),
                        stored.replace("'d'", "'e'"),
                        stored + ", 'enabled': false",
                        stored + ", 'revoked': true"))
                .map(fields -> send("", ROW.formatted(fields)).at("/failed/0/field"))
                .containsExactly(
                        "scopes", "allowedIps", "expiresAt", "limits", "meta", "description", "enabled", "revoked");
        assertThat(space.eventTypes("")).containsExactlyInAnyOrder("space.configured", "key.imported");
    }

    @Test
    void theSpacesDefaultsAreNoDifference() {
        space.admin()
                .put("", "{'keyPrefix': 'kw_', 'keys': {'maxLifetimeDays': 30}}")
                .expect(200);
        send("", ROW.formatted(""));
        space.admin()
                .put("", "{'keyPrefix': 'kw_', 'defaultScopes': ['other'], 'keys': {'maxLifetimeDays': 20}}")
                .expect(200);

        assertThat(send("", ROW.formatted("")).at("/unchanged")).isEqualTo("1");
    }

    @Test
    void aRevokedRowFailsForAsLongAsItsSecretWorks() {
        send("", ROW.formatted(""));
        String key = "/keys/" + new Importing(space).fields(SECRET, "id").get(0);
        String revoked = ROW.formatted(", 'revoked': true");

        space.admin().post(key + "/rotate", "{'graceSeconds': 3600}").expect(200);
        assertThat(send("", revoked).at("/failed/0/field")).isEqualTo("revoked");
        space.admin().delete(key).expect(200);
        assertThat(send("", revoked).at("/skipped")).isEqualTo("1");
    }

    @Test
    void nullScopesAreNoneAndDamagedValuesFail() {
        Answer answer = send(
                "",
                ROW.formatted(", 'scopes': null"),
                "{'owner': '1.23457E+15', 'name': 'n', 'key': 'secret-of-the-route-02'}",
                "{'owner': 'a', 'name': 'n', 'key': '1.23456789012346E+31'}",
                "{'owner': 'a', 'name': 'n', 'key': 'secret-of-the-route-04', 'limits': [{'limit': 1.5, 'windowSeconds': 1}]}");

        assertThat(space.verify(SECRET, "read")).isEqualTo("INSUFFICIENT_SCOPE");
        assertThat(IntStream.range(0, 3).mapToObj(i -> answer.at("/failed/" + i + "/field")))
                .containsExactly("owner", "key", "limits[0].limit");
    }

    private Answer send(String query, String... rows) {
        return space.admin()
                .post("/keys/import" + query, "{'keys': [" + String.join(",", rows) + "]}")
                .expect(200);
    }
}
