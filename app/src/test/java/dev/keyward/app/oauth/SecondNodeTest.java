package dev.keyward.app.oauth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.codec.PercentEncoding;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What depends on a node's settings: the check token, the public URL and the sealing keys. */
@Tag("long")
class SecondNodeTest {
    private static final String KEY = "KEYWARD_SEALING_KEY";
    private static final String CHECK_TOKEN = "check+token-0123456789abcdefghijklmnop";

    @Test
    void aSigningKeyOutlivesANewSealingKeyAndALostOneNeedsARotation() {
        try (TestNode first = TestNode.start(TestBroker.newInstallation())) {
            TestSpace space = first.newSpace("keyPrefix: kw_\ntokens: {audience: api}");
            Answer key = space.create("ada");
            String token = OAuth.token(space, key);
            Map<String, String> changed = Map.of(
                    KEY,
                    "n".repeat(32),
                    KEY + "_PREVIOUS",
                    TestNode.ENVIRONMENT.get(KEY),
                    "KEYWARD_CHECK_TOKEN",
                    CHECK_TOKEN);
            try (TestNode second =
                    start(first, changed, "--roles=api,verifier", "--public-url=https://keys.example/kw")) {
                await().atMost(TestNode.PATIENCE)
                        .until(() -> second.anonymous()
                                .get("/metrics")
                                .text()
                                .contains("keyward_signing_keys_under_previous_key 0.0"));
                assertThat(space.admin()
                                .get("/events?type=space.signing-keys-changed")
                                .each("/data/cause"))
                        .containsExactlyInAnyOrder("created", "resealed");
                introspectionWantsTheCheckToken(second.space(space.id()), token);
                String issuer = "/kw/v1/spaces/" + space.id() + "/oauth";
                assertThat(second.anonymous()
                                .get("/.well-known/oauth-authorization-server" + issuer)
                                .expect(200)
                                .at("/issuer"))
                        .isEqualTo("https://keys.example" + issuer);
            }
            try (TestNode third = start(first, Map.of(KEY, changed.get(KEY)), "--roles=api")) {
                assertThat(OAuth.part(OAuth.token(third.space(space.id()), key), 0)
                                .get("kid"))
                        .isEqualTo(OAuth.part(token, 0).get("kid"));
                third.space(space.id()).admin().post("/oauth/rotate", "").expect(200);
            }

            // The first node lacks the sealing key that the signing keys now have.
            assertThat(OAuth.outcome(OAuth.buy(space, key, ""))).isEqualTo("503 temporarily_unavailable");
            space.admin().post("/oauth/rotate", "").expect(200);
            assertThat(Stream.of(token, OAuth.token(space, key)).map(space::verify))
                    .containsOnly("VALID");
        }
    }

    private static void introspectionWantsTheCheckToken(TestSpace space, String token) {
        Client check = space.check();
        Function<Client, Answer> ask = client -> OAuth.post(client, "/oauth/introspect", "token=" + token);
        String encoded = PercentEncoding.encodeSegment(CHECK_TOKEN);
        assertThat(Stream.of(
                                check.as(CHECK_TOKEN),
                                check.with("Keyward-Token", CHECK_TOKEN),
                                OAuth.basic(check, "any", CHECK_TOKEN),
                                OAuth.basic(check, "any", encoded))
                        .map(client -> ask.apply(client).at("/aud")))
                .containsOnly("api");
        assertThat(OAuth.post(check, "/oauth/introspect", "token=" + token + "&client_secret=" + encoded)
                        .at("/active"))
                .isEqualTo("true");
        assertThat(Stream.of(check, check.as(token), OAuth.basic(check, CHECK_TOKEN, ""))
                        .map(ask)
                        .map(OAuth::outcome))
                .containsOnly("401 invalid_client");
    }

    private static TestNode start(TestNode beside, Map<String, String> variables, String... flags) {
        Map<String, String> environment = new HashMap<>(TestNode.ENVIRONMENT);
        environment.putAll(variables);
        return TestNode.launch(beside.kafka(), TestBroker.scratchDirectory(), environment, flags)
                .awaitReady();
    }
}
