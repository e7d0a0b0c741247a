package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes to keys whose space has changed under them. */
class KeyChangesTest {
    private static final String FILE = """
            {keyPrefix: kw_, wildcards: true, login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET},
             scopes: [{name: "docs:read"}, {name: "docs:write"}, {name: x}, {name: w}, {name: billing, adminOnly: true}]}""";

    private final TestSpace space = TestNode.shared().newSpace(FILE);
    private final Client user = space.node().anonymous().as(space.login("ada"));

    @ParameterizedTest
    @ValueSource(strings = {"['docs:*']", "['x', 'docs:*']", "['docs:*', 'x', 'w']", "['docs:write']"})
    void newScopesGiveAUsersKeyNoAdminOnlyScopeThatWasNotNamed(String scopes) {
        Answer key = ownKeyThatReachesPurge();

        patch(key, "{'scopes': " + scopes + "}").expect(200);

        assertThat(space.verify(key.secret(), "docs:write")).isEqualTo("VALID");
        assertThat(space.verify(key.secret(), "docs:purge")).isEqualTo("INSUFFICIENT_SCOPE");
    }

    @Test
    void anAdminOnlyScopeThatIsAddedAfterTheNarrowingIsWithheldToo() {
        Answer key = ownKey();
        patch(key, "{'scopes': ['docs:*']}").expect(200);

        addPurge();

        assertThat(space.verify(key.secret(), "docs:purge")).isEqualTo("INSUFFICIENT_SCOPE");
    }

    @Test
    void narrowingAScopeToAWildcardThatItGrantedGivesNothing() {
        reconfigure(
                file -> ((ObjectNode) file.at("/scopes/2")).putArray("grants").add("docs:*"));
        Answer key = user.post("/api/v1/api-keys", "{'name': 'own', 'scopes': ['x']}")
                .expect(201);
        addPurge();

        patch(key, "{'scopes': ['docs:*']}").expect(200);

        assertThat(space.verify(key.secret(), "docs:write")).isEqualTo("VALID");
        assertThat(space.verify(key.secret(), "docs:purge")).isEqualTo("INSUFFICIENT_SCOPE");
    }

    @Test
    void anAdministratorGivesAdminOnlyScopesByNamingEach() {
        Answer key = ownKeyThatReachesPurge();

        assertThat(patch(key, "{'scopes': ['docs:*', 'billing']}")
                        .expect(409, "CONFLICT")
                        .text())
                .contains("docs:purge");
        patch(key, "{'scopes': ['docs:*', 'docs:purge', 'billing']}").expect(200);

        assertThat(space.verify(key.secret(), "docs:purge", "billing")).isEqualTo("VALID");
    }

    @Test
    void whatDoesNotChangeIsNotJudged() {
        Answer key = space.create("ada", "'scopes': ['x', 'w', 'docs:*']", "'expiresAt': '2999-01-01'");
        Answer endless = space.create("ada", "'scopes': ['x']");
        space.admin().patch("/owners/ada", "{'deniedScopes': ['w']}").expect(200);
        space.admin()
                .put("", "{'keyPrefix': 'kw_', 'scopes': [{'name': 'z'}], 'keys': {'maxLifetimeDays': 1}}")
                .expect(200);

        patch(key, "{'name': 'new', 'scopes': ['x', 'w', 'docs:*'], 'expiresAt': '" + key.at("/expiresAt") + "'}")
                .expect(200);
        patch(key, "{'scopes': ['w', 'z']}").expect(200);
        patch(endless, "{'name': 'new', 'expiresAt': null}").expect(200);
        space.admin().patch("/owners/ada", "{'deniedScopes': ['w', 'z']}").expect(200);

        patch(key, "{'scopes': ['w', 'x']}").expect(400, "INVALID_REQUEST");
        patch(key, "{'expiresAt': null}").expect(400, "INVALID_REQUEST");
        space.admin().patch("/owners/ada", "{'deniedScopes': ['x']}").expect(400, "INVALID_REQUEST");
    }

    @Test
    void anExpiredKeyCanBeRenamedAndIsRotatedOnlyOnceExtended() {
        Answer key = imported("'createdAt': '2020-01-01', 'expiresAt': '2021-01-01'");

        patch(key, "{'name': 'new', 'expiresAt': '2021-01-01'}").expect(200);
        assertThat(space.admin()
                        .post("/keys/" + key.id() + "/rotate", "")
                        .expect(409, "CONFLICT")
                        .text())
                .contains("extend it first");
        user.post("/api/v1/api-keys/" + key.id() + "/rotate", "").expect(409, "CONFLICT");

        patch(key, "{'expiresAt': '2999-01-01'}").expect(200);
        assertThat(space.verify(
                        space.admin().post("/keys/" + key.id() + "/rotate", "").secret()))
                .isEqualTo("VALID");
    }

    @Test
    void anImportedKeysLifetimeCountsFromItsImport() {
        reconfigure(file -> file.withObjectProperty("keys").put("maxLifetimeDays", 30));
        Instant now = Instant.now();
        Answer key = imported("'createdAt': '2020-01-01'");

        assertThat(Instant.parse(key.at("/expiresAt")))
                .isBetween(now.plus(Duration.ofDays(29)), now.plus(Duration.ofDays(31)));
        patch(key, "{'expiresAt': '" + now.plus(Duration.ofDays(29)) + "'}").expect(200);
        patch(key, "{'expiresAt': '" + now.plus(Duration.ofDays(31)) + "'}").expect(400, "INVALID_REQUEST");
    }

    @Test
    void anOwnerWhoIsSwitchedOffRotatesNothingButStillRevokes() {
        String path = "/api/v1/api-keys/" + ownKey().id();
        reconfigure(file -> file.withObjectProperty("owners").put("enabledByDefault", false));
        user.post(path + "/rotate", "").expect(403, "OWNER_DISABLED");

        space.admin().patch("/owners/ada", "{'enabled': true}").expect(200);
        user.post(path + "/rotate", "").expect(200);

        space.admin().patch("/owners/ada", "{'enabled': false}").expect(200);
        user.post(path + "/rotate", "").expect(403, "OWNER_DISABLED");
        user.delete(path).expect(200);
    }

    private Answer ownKey() {
        return user.post("/api/v1/api-keys", "{'name': 'own', 'scopes': ['docs:*', 'x']}")
                .expect(201);
    }

    private Answer ownKeyThatReachesPurge() {
        Answer key = ownKey();
        addPurge();
        return key;
    }

    private void addPurge() {
        reconfigure(file -> {
            file.withArrayProperty("scopes")
                    .addObject()
                    .put("name", "docs:purge")
                    .put("adminOnly", true);
            ((ObjectNode) file.at("/scopes/1")).putArray("grants").add("docs:purge");
        });
    }

    private Answer imported(String fields) {
        String secret = "'key': 'a-secret-from-elsewhere'";
        space.admin()
                .post(
                        "/keys/import",
                        "{'keys': [{'owner': 'ada', 'name': 'old', 'scopes': ['x'], " + secret + ", " + fields + "}]}")
                .expect(200);
        return space.admin().post("/keys/lookup", "{" + secret + "}").expect(200);
    }

    private void reconfigure(Consumer<ObjectNode> change) {
        ObjectNode file = (ObjectNode) space.admin().get("").json();
        change.accept(file);
        space.admin().send("PUT", "", file.toString()).expect(200);
    }

    private Answer patch(Answer key, String body) {
        return space.admin().patch("/keys/" + key.id(), body);
    }
}
