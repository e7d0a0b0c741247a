package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.HeldRequest;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Requests that have been admitted, and whose bodies come later. */
class HeldRequestsTest {
    private static final String OWN_KEYS = "/api/v1/api-keys";

    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace("""
            keyPrefix: kw_
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
            selfService: {manageScope: manage}
            """);
    private final List<HeldRequest> held = new ArrayList<>();

    @AfterEach
    void hangUp() throws IOException {
        for (HeldRequest request : held) {
            request.close();
        }
    }

    @Test
    void anAdminKeysRequestsDoNotOutliveItsRevocation() throws IOException {
        Answer admin = node.adminKey("read:" + space.id(), "write:" + space.id());
        String keys = "/v1/spaces/" + space.id() + "/keys";
        String row = "{'owner': 'eve', 'name': 'late', 'key': 'a-secret-of-her-own-choice'}";
        HeldRequest importing = hold("POST " + keys + "/import", admin.secret(), "{'keys': [" + row + "]}");
        HeldRequest reading = hold("GET " + keys, admin.secret(), "{}");

        node.space("_admin").admin().delete("/keys/" + admin.id()).expect(200);

        assertThat(List.of(importing.finish(), reading.finish())).containsOnly("HTTP/1.1 401 Unauthorized");
        assertThat(space.verify("a-secret-of-her-own-choice")).isEqualTo("UNKNOWN_KEY");
    }

    @Test
    void aReplacedSecretCannotFinishARotation() throws IOException {
        Answer manager = space.create("ada", "'scopes': ['manage']");
        HeldRequest rotating = hold("POST " + OWN_KEYS + "/" + manager.id() + "/rotate", manager.secret(), "{}");

        Answer rotated =
                space.admin().post("/keys/" + manager.id() + "/rotate", "{}").expect(200);

        assertThat(rotating.finish()).isEqualTo("HTTP/1.1 401 Unauthorized");
        assertThat(space.verify(rotated.secret())).isEqualTo("VALID");
    }

    @Test
    void oneOwnerCannotTakeEveryPlaceAndGetsTheirsBack() throws IOException {
        String eve = space.login("eve");
        Client eves = node.anonymous().as(eve);
        for (int i = 0; i < 32; i++) {
            var unused = hold("POST " + OWN_KEYS, eve, "{}");
        }

        eves.get(OWN_KEYS).expect(429, "RATE_LIMITED");
        node.anonymous().as(space.login("ada")).get(OWN_KEYS).expect(200);

        hangUp();
        await().atMost(TestNode.PATIENCE).until(() -> eves.get(OWN_KEYS).status() == 200);
    }

    private HeldRequest hold(String request, String credential, String json) throws IOException {
        HeldRequest opened =
                new HeldRequest(node, request, json.replace('\'', '"'), "Authorization: Bearer " + credential);
        held.add(opened);
        return opened;
    }
}
