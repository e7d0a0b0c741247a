package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** End users and their managing keys. */
class SelfServiceTest {
    private static final String FILE = """
            keyPrefix: kw_
            wildcards: true
            scopes:
              - {name: "docs:read"}
              - {name: "docs:write"}
              - {name: manage}
              - {name: "billing:refund", adminOnly: true}
              - {name: boss, grants: ["billing:refund"]}
            presets: {Everything: ["docs:read", "billing:refund"]}
            defaultScopes: ["billing:refund"]
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
            selfService: {manageScope: manage}
            """;

    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace(FILE);
    private final Client ada = keysOf(space.login("ada"));

    @Test
    void aUserManagesTheirOwnKeysAndSeesNoMeta() {
        Answer issued = space.create("ada", "'scopes': ['docs:read']", "'meta': {'note': 'slow payer'}");
        space.create("bob");
        Answer own = ada.post("", "{'name': 'Laptop', 'scopes': ['docs:*']}").expect(201);
        assertThat(space.verify(own.secret(), "docs:write")).isEqualTo("VALID");
        assertThat(ada.get("").each("/id")).containsExactlyInAnyOrder(own.id(), issued.id());

        Answer rotated = ada.post("/" + issued.id() + "/rotate", "").expect(200);
        Answer revoked = ada.delete("/" + issued.id()).expect(200);
        assertThat(Stream.of(ada.get(""), own, rotated, revoked).map(Answer::text))
                .noneMatch(text -> text.contains("meta") || text.contains("propagation"));
        assertThat(space.verify(rotated.secret())).isEqualTo("REVOKED");
        assertThat(space.admin().get("/events?key=" + own.id()).at("/items/0/data/actor/kind"))
                .isEqualTo("user");
    }

    @ParameterizedTest
    @ValueSource(strings = {"'owner': 'bob'", "'meta': {}", "'limits': []", "'enabled': true"})
    void createTakesNothingElse(String field) {
        ada.post("", "{'name': 'a', 'scopes': ['docs:read'], " + field + "}").expect(400, "INVALID_REQUEST");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'scopes': ['billing:refund']",
                "'preset': 'Everything'",
                "'description': 'by default'",
                "'scopes': ['boss']",
                "'scopes': ['billing:*']",
                "'scopes': ['*']"
            })
    void aScopeForAdministratorsCannotBeHad(String field) {
        ada.post("", "{'name': 'a', " + field + "}").expect(403, "FORBIDDEN");
    }

    @Test
    void norCanItBeHadLaterOrByRotation() {
        String wild = ada.post("", "{'name': 'a', 'scopes': ['docs:*']}").secret();
        String file = FILE.replace("$ISSUER", space.issuer())
                .replace("  - {name: manage}", "  - {name: manage}\n  - {name: \"docs:purge\", adminOnly: true}");
        space.admin()
                .with("Content-Type", "application/yaml")
                .send("PUT", "", file)
                .expect(200);
        assertThat(space.verify(wild, "docs:purge")).isEqualTo("INSUFFICIENT_SCOPE");

        ada.post("/" + space.create("ada").id() + "/rotate", "").expect(403, "FORBIDDEN");
    }

    @Test
    void aKeyPassesOnNoMoreThanItHas() {
        Answer parent = space.create(
                "ada",
                "'scopes': ['manage', 'docs:read', 'docs:write']",
                "'expiresAt': '2990-01-01'",
                "'allowedIps': ['127.0.0.0/8']",
                "'meta': {'plan': 'free'}",
                "'limits': [{'limit': 500, 'windowSeconds': 60}]");
        Client key = keysOf(parent.secret());
        Stream.of(
                        "'scopes': ['docs:*']",
                        "'scopes': ['manage'], 'expiresAt': '2990-01-02'",
                        "'scopes': ['manage'], 'allowedIps': ['127.0.0.1', '10.0.0.1']")
                .forEach(more -> key.post("", "{'name': 'a', " + more + "}").expect(403, "FORBIDDEN"));

        Answer child = key.post("", "{'name': 'a', 'scopes': ['manage'], 'expiresAt': null, 'allowedIps': null}")
                .expect(201);
        Answer stored = space.admin().get("/keys/" + child.id());
        Stream.of("/expiresAt", "/allowedIps", "/meta", "/limits")
                .forEach(field -> assertThat(stored.at(field)).isEqualTo(parent.at(field)));
        keysOf(child.secret())
                .post("", "{'name': 'a', 'scopes': ['docs:read']}")
                .expect(403, "FORBIDDEN");
    }

    @Test
    void aKeyRotatesOnlyItselfAndItsOldSecretThenManagesNothing() {
        Answer parent = space.create("ada", "'scopes': ['manage']");
        Client key = keysOf(parent.secret());
        key.post("/" + space.create("ada", "'scopes': ['manage']").id() + "/rotate", "")
                .expect(403, "FORBIDDEN");

        Answer rotated = key.post("/" + parent.id() + "/rotate", "{'graceSeconds': 3600}")
                .expect(200);
        assertThat(space.verify(parent.secret())).isEqualTo("VALID");
        key.get("").expect(403, "FORBIDDEN");
        node.anonymous()
                .with("X-API-Key", rotated.secret())
                .get("/api/v1/api-keys")
                .expect(200);
    }

    @Test
    void aUserWhoIsSwitchedOffCanStillListAndRevoke() {
        Answer key = space.create("ada", "'scopes': ['manage']");
        space.admin().patch("/owners/ada", "{'enabled': false}");
        keysOf(key.secret()).get("").expect(403, "OWNER_DISABLED");
        ada.post("", "{'name': 'a', 'scopes': ['manage']}").expect(403, "OWNER_DISABLED");
        ada.delete("/" + key.id()).expect(200);
    }

    @Test
    void callsCountAgainstTheOwnersLimits() {
        space.admin().patch("/owners/ada", "{'limits': [{'limit': 2, 'windowSeconds': 2678400}]}");
        assertThat(ada.get("").expect(200).header("X-RateLimit-Remaining")).isEqualTo("1");
        keysOf(space.create("ada", "'scopes': ['manage']").secret()).get("").expect(200);
        assertThat(ada.post("", "{'name': 'a', 'scopes': ['manage']}")
                        .expect(429, "RATE_LIMITED")
                        .header("Retry-After"))
                .isNotNull();
    }

    @Test
    void aHeaderSettlesATieBetweenSpaces() {
        TestSpace twin = node.newSpace(FILE.replace("$ISSUER", space.issuer()));
        assertThat(ada.get("").expect(400).at("/error/field")).isEqualTo("Keyward-Space");
        assertThat(ada.with("Keyward-Space", twin.id())
                        .post("", "{'name': 'a', 'scopes': ['manage']}")
                        .at("/space"))
                .isEqualTo(twin.id());
    }

    @Test
    void aLoginOfARetiredSpaceMakesNoTie() {
        var unused = node.newSpace(FILE.replace("$ISSUER", space.issuer()) + "enabled: false");
        assertThat(ada.post("", "{'name': 'a', 'scopes': ['manage']}").at("/space"))
                .isEqualTo(space.id());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            DELETE | /keys/KEY               | {}
            POST   | /keys/KEY/rotate        | {}
            POST   | /keys/KEY/rotate        | {'graceSeconds': 3600}
            PATCH  | /keys/KEY               | {'enabled': false}
            PATCH  | /keys/KEY               | {'scopes': ['docs:read']}
            PATCH  | /owners/ada             | {'enabled': false}
            POST   | /owners/ada/revoke-keys | {}
            PUT    | ``                      | {'keyPrefix': 'kw_'}
            """)
    void aSecretThatManagesNothingInOneSpaceIsUsedInTheOther(String method, String path, String body) {
        TestSpace old = node.newSpace(FILE);
        String secret = "one-secret-in-two-spaces-" + space.id();
        String live = importInto(space, secret);
        String dead = importInto(old, secret);
        keysOf(secret).get("").expect(400, "INVALID_REQUEST");

        old.admin()
                .send(method, path.replace("KEY", dead), body.replace('\'', '"'))
                .expect(200);

        assertThat(keysOf(secret).get("").expect(200).each("/id")).containsExactly(live);
        assertThat(keysOf(secret).with("Keyward-Space", old.id()).get("").status())
                .isIn(401, 403);
        keysOf(secret).delete("/" + live).expect(200);
        assertThat(keysOf(secret).get("").status()).isIn(401, 403);
    }

    @Test
    void aSpaceKeepsItsClientsFieldHeaderAndErrors() {
        TestSpace research = node.releasedExample("research");
        Client team = keysOf(research.login("ada", "team", "acme"))
                .with("Idempotency-Key", "once")
                .with("Research-Version", "2027-01-01");
        Answer key = team.post("", "{'name': 'a', 'scopes': ['ratings:*']}").expect(201);
        assertThat(key.json().has("key")).isFalse();
        assertThat(research.verify(key.at("/token"))).isEqualTo("VALID");
        assertThat(key.header("Research-Version")).isEqualTo("2026-12-21");

        Client colleague = keysOf(research.login("bob", "team", "acme")).with("Idempotency-Key", "once");
        colleague.post("", "{'name': 'a', 'scopes': ['ratings:*']}").expect(409, "idempotency_key_reused");
    }

    private static String importInto(TestSpace target, String secret) {
        target.admin()
                .post(
                        "/keys/import",
                        "{'keys': [{'owner': 'ada', 'name': 'a', 'scopes': ['manage'], 'key': '" + secret + "'}]}")
                .expect(200);
        return target.admin().get("/keys").at("/items/0/id");
    }

    private Client keysOf(String credential) {
        return node.anonymous().under("/api/v1/api-keys").as(credential);
    }
}
