package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.HeldRequest;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An owner whose key has leaked, and whose limits its thief has spent. */
class SafetyCallsTest {
    private static final String OWN_KEYS = "/api/v1/api-keys";

    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace("""
            keyPrefix: kw_
            limits: {perOwner: [{limit: 3, windowSeconds: 2678400}]}
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
            selfService: {manageScope: manage}
            """);
    private final Answer leaked = space.create("ada", "'scopes': ['manage']");

    @Test
    void aLoginListsRotatesAndRevokesButCreatesNothing() {
        spendWith(leaked);
        Client ada = keysOf(space.login("ada"));

        assertThat(ada.get("").expect(200).header("X-RateLimit-Remaining")).isEqualTo("0");
        ada.get("/" + leaked.id()).expect(200);
        ada.post("", "{'name': 'new'}").expect(429, "RATE_LIMITED");
        String next = ada.post("/" + leaked.id() + "/rotate", "").expect(200).secret();
        assertThat(space.verify(next)).isEqualTo("RATE_LIMITED");
        ada.delete("/" + leaked.id()).expect(200);
        assertThat(space.verify(next)).isEqualTo("REVOKED");
    }

    @Test
    void soDoesAManagingKeyWhoseOwnLimitIsSpent() {
        Answer manager =
                space.create("bob", "'scopes': ['manage']", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]");
        spendWith(manager);

        keysOf(manager.secret()).get("").expect(200);
        keysOf(manager.secret()).post("", "{'name': 'new'}").expect(429, "RATE_LIMITED");
        String next = keysOf(manager.secret())
                .post("/" + manager.id() + "/rotate", "")
                .expect(200)
                .secret();
        keysOf(next).delete("/" + manager.id()).expect(200);
        keysOf(next).get("").expect(401);
    }

    @Test
    void soDoesTheKeyPage() {
        spendWith(leaked);
        Visitor ada = Visitor.owner(space, "ada");

        ada.post("/portal/keys", "once=1&name=new").expect(429, "RATE_LIMITED");
        ada.post("/portal/keys/" + leaked.id() + "/rotate", "once=2&graceSeconds=60")
                .expect(200);
        ada.post("/portal/keys/" + leaked.id() + "/revoke", "").expect(200);
        assertThat(space.verify(leaked.secret())).isEqualTo("REVOKED");
    }

    @Test
    void aKeyThatMayNotManageGainsNothing() {
        spendWith(leaked);
        keysOf(space.create("ada").secret()).get("").expect(403, "FORBIDDEN");
    }

    @Test
    void theThiefIsBoundedAndCannotUseUpTheOwnersWay() {
        spendWith(leaked);
        Answer refused = Stream.generate(() -> keysOf(leaked.secret()).get(""))
                .limit(1_000)
                .filter(answer -> answer.status() != 200)
                .findFirst()
                .orElseThrow();

        assertThat(refused.expect(429, "RATE_LIMITED").at("/error/message")).contains("60 calls a minute for listing");
        assertThat(Integer.parseInt(refused.header("Retry-After"))).isBetween(1, 60);
        keysOf(space.login("ada")).get("").expect(200);
    }

    @Test
    void norCanTheThiefTakeTheOwnersPlaces() throws IOException {
        List<HeldRequest> held = new ArrayList<>();
        try {
            for (int i = 0; i < 32; i++) {
                held.add(new HeldRequest(node, "GET " + OWN_KEYS, "{}", "Authorization: Bearer " + leaked.secret()));
            }
            keysOf(space.login("ada")).delete("/" + leaked.id()).expect(200);
        } finally {
            for (HeldRequest request : held) {
                request.close();
            }
        }
    }

    private void spendWith(Answer key) {
        assertThat(Stream.generate(() -> space.verify(key.secret())).limit(4).toList())
                .endsWith("RATE_LIMITED");
    }

    private Client keysOf(String credential) {
        return node.anonymous().under(OWN_KEYS).as(credential);
    }
}
