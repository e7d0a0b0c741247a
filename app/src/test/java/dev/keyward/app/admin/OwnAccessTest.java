package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a space can change about self-service, and about who is switched on. */
class OwnAccessTest {
    private static final String OFF = "{'enabled': false}";
    private static final String ON = "{'enabled': true}";
    private static final String NEW_KEY = "{'name': 'a'}";

    private final TestNode node = TestNode.shared();

    @Test
    void anOwnerSeesWhatIsLeftOfEachLimit() {
        TestSpace space = space(
                "", "limits: {perOwner: [{limit: 50, windowSeconds: 2592000}, {limit: 9, windowSeconds: 86400}]}");
        space.verify(space.create("ada").secret());

        Answer access = as(space.login("ada")).get("/access").expect(200);

        assertThat(List.of(access.at("/owner"), access.at("/enabled"), access.at("/canSwitch")))
                .containsExactly("ada", "true", "false");
        assertThat(access.json().get("limits").findValuesAsText("limit")).containsExactlyInAnyOrder("50", "9");
        // This call has spent one too. Either window may have begun anew since the check.
        access.json()
                .get("limits")
                .forEach(limit -> assertThat(limit.get("limit").asInt()
                                - limit.get("remaining").asInt())
                        .isBetween(0, 2));
        assertThat(access.json().get("limits").findValuesAsText("remaining")).containsAnyOf("48", "7");
        as(space.login("ada")).patch("/access", OFF).expect(403, "FORBIDDEN");
    }

    @Test
    void anOwnerSwitchesAllItsKeysOffAndOnButAKeyCannot() {
        TestSpace space = space("", "selfService: {ownerSwitch: true, manageScope: manage}");
        Client ada = as(space.login("ada"));
        Answer key = space.create("ada", "'scopes': ['manage']");
        String others = space.create("bob").secret();

        as(key.secret()).patch("/access", OFF).expect(403, "FORBIDDEN");
        for (String bad : List.of("{}", "{'enabled': 'no'}", "{'enabled': false, 'optInScopes': ['a']}")) {
            ada.patch("/access", bad).expect(400, "INVALID_REQUEST");
        }
        assertThat(ada.patch("/access", OFF).expect(200).at("/enabled")).isEqualTo("false");

        assertThat(List.of(space.verify(key.secret()), space.verify(others)))
                .containsExactly("OWNER_DISABLED", "VALID");
        ada.post("", NEW_KEY).expect(403, "OWNER_DISABLED");
        ada.post("/" + key.id() + "/rotate", "{}").expect(403, "OWNER_DISABLED");
        as(key.secret()).patch("/access", ON).expect(403);
        Answer seen = space.admin().get("/owners/ada");
        assertThat(seen.at("/enabled") + " " + seen.at("/switchedOffByOwner")).isEqualTo("false true");

        ada.patch("/access", ON).expect(200);
        assertThat(space.verify(key.secret())).isEqualTo("VALID");
        assertThat(space.eventTypes("?actor=ada")).containsExactly("owner.updated", "owner.updated");
    }

    @Test
    void anOwnerCannotUndoAnAdministratorsSwitch() {
        TestSpace space = space("", "selfService: {ownerSwitch: true}");
        Client ada = as(space.login("ada"));
        String key = space.create("ada").secret();

        space.admin().patch("/owners/ada", OFF).expect(200);
        ada.patch("/access", ON).expect(403, "OWNER_DISABLED");
        ada.patch("/access", OFF).expect(200);
        ada.patch("/access", ON).expect(403, "OWNER_DISABLED");
        assertThat(space.admin().get("/owners/ada").at("/switchedOffByOwner")).isEqualTo("false");
        assertThat(ada.get("/access").at("/canSwitch")).isEqualTo("false");
        assertThat(space.verify(key)).isEqualTo("OWNER_DISABLED");

        space.admin().patch("/owners/ada", "{'switchedOffByOwner': false}").expect(400);
        space.admin().patch("/owners/ada", ON).expect(200);
        assertThat(space.verify(key)).isEqualTo("VALID");
    }

    @Test
    void anOwnerWhoIsOffByDefaultCannotSwitchItselfOn() {
        TestSpace space = space("", "selfService: {ownerSwitch: true}\nowners: {enabledByDefault: false}");

        as(space.login("ada")).patch("/access", ON).expect(403, "OWNER_DISABLED");
    }

    @Test
    void onlyAlwaysEnabledLiftsAnExpressSwitchAndOnlyForAnAdministrator() {
        TestSpace usual = space(", admin: {claim: role, value: admin}", "");
        TestSpace always = space(", admin: {claim: role, value: admin, alwaysEnabled: true}", "");
        List.of(usual, always)
                .forEach(space -> space.admin().patch("/owners/ada", OFF).expect(200));

        as(usual.login("ada", "role", "admin")).post("", NEW_KEY).expect(403, "OWNER_DISABLED");
        as(always.login("ada")).post("", NEW_KEY).expect(403, "OWNER_DISABLED");
        Answer key = as(always.login("ada", "role", "admin")).post("", NEW_KEY).expect(201);

        assertThat(always.verify(key.secret())).isEqualTo("VALID");
        assertThat(always.eventTypes("?actor=ada")).containsExactlyInAnyOrder("owner.updated", "key.created");
    }

    @Test
    void anOptInScopeComesByNoWildcardOrGrantAndADenialBeatsIt() {
        TestSpace space = space("", """
                wildcards: true
                scopes: [{name: read}, {name: all, grants: ["*"]}, {name: export, optIn: true, grants: [bulk]}, {name: bulk}]
                """);
        List<String> keys = List.of("export", "*", "all").stream()
                .map(scope -> space.create("ada", "'scopes': ['read', '" + scope + "']")
                        .secret())
                .toList();
        String others = space.create("bob", "'scopes': ['read', 'export']").secret();
        assertThat(keys).extracting(key -> space.verify(key, "export")).containsOnly("INSUFFICIENT_SCOPE");
        assertThat(keys).extracting(key -> space.verify(key, "read")).containsOnly("VALID");
        assertThat(space.verify(others, "bulk")).isEqualTo("INSUFFICIENT_SCOPE");

        space.admin().patch("/owners/ada", "{'optInScopes': ['exprot']}").expect(400);
        space.admin().patch("/owners/ada", "{'optInScopes': ['*']}").expect(400);
        space.admin().patch("/owners/ada", "{'optInScopes': ['export']}").expect(200);
        assertThat(keys).extracting(key -> space.verify(key, "export", "bulk")).containsOnly("VALID");
        assertThat(space.verify(others, "export")).isEqualTo("INSUFFICIENT_SCOPE");
        assertThat(as(space.login("ada")).get("/access").at("/optInScopes")).isEqualTo("[\"export\"]");

        space.admin().patch("/owners/ada", "{'deniedScopes': ['export']}").expect(200);
        assertThat(space.verify(keys.get(0), "export")).isEqualTo("INSUFFICIENT_SCOPE");
        space.admin()
                .patch("/owners/ada", "{'deniedScopes': null, 'optInScopes': null}")
                .expect(200);
        assertThat(space.verify(keys.get(0), "export")).isEqualTo("INSUFFICIENT_SCOPE");
    }

    @Test
    void aRevokedKeyLeavesItsUsersSightButNotTheAdministrators() {
        TestSpace space = space("", "selfService: {listRevoked: false}");
        Client ada = as(space.login("ada"));
        String kept = space.create("ada").id();
        String gone = "/" + space.create("ada").id();

        ada.with("Idempotency-Key", "once").delete(gone).expect(200);

        assertThat(ada.get("?limit=1").each("/id")).containsExactly(kept);
        ada.get(gone).expect(404, "NOT_FOUND");
        ada.delete(gone).expect(404, "NOT_FOUND");
        ada.post(gone + "/rotate", "{}").expect(404, "NOT_FOUND");
        assertThat(ada.with("Idempotency-Key", "once").delete(gone).expect(200).header("Idempotent-Replayed"))
                .isEqualTo("true");
        assertThat(space.admin().get("/keys" + gone).at("/status")).isEqualTo("revoked");
    }

    @Test
    void aTeamsLoginsShareRetriesButItsKeysAndOtherTeamsDoNot() {
        TestSpace space = space(", ownerClaim: team", "selfService: {retriesPerOwner: true, manageScope: manage}");
        String manager = space.create("lab", "'scopes': ['manage']").secret();

        Answer first = once(space.login("ada", "team", "lab")).expect(201);
        Answer colleague = once(space.login("bob", "team", "lab")).expect(201);

        assertThat(colleague.secret()).isEqualTo(first.secret());
        assertThat(colleague.header("Idempotent-Replayed")).isEqualTo("true");
        once(manager).expect(409, "IDEMPOTENCY_KEY_REUSED");
        assertThat(once(space.login("ada", "team", "other")).expect(201).id()).isNotEqualTo(first.id());
    }

    private TestSpace space(String moreOfLogin, String more) {
        return node.newSpace("keyPrefix: oa_\nlogin: {issuer: '$ISSUER', secretEnv: KEYWARD_JWT_SECRET" + moreOfLogin
                + "}\n" + more);
    }

    private Answer once(String credential) {
        return as(credential).with("Idempotency-Key", "once").post("", NEW_KEY);
    }

    private Client as(String credential) {
        return node.anonymous().under("/api/v1/api-keys").as(credential);
    }
}
