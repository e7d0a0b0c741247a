package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static dev.keyward.app.gateways.Request.post;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.Json;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The radio platform of release 0.1's {@code radio.yaml}, behind nginx with HTTPS. */
class RadioApiTest {
    private static final Request STATION = get("/v1/station");
    private static final Request GENERATE = post("/v1/episodes/generate", "{}");
    private static final String INVALID = "Invalid or disabled API key";

    @Test
    void existingClientsSeeTheErrorsThatTheyKnow(@TempDir Path dir) throws Exception {
        GuardedApi radio = GuardedApi.releasedExample("radio");
        try (Gateway api = new Gateway(Gateway.Kind.NGINX, radio.settings().withHttps(TestCertificate.in(dir)))) {
            // A stream's keys are made from presets.
            GuardedApi.Key reader = radio.key("stream-1", "'preset': 'All Read'");
            GuardedApi.Key writer = radio.key("stream-1", "'preset': 'All Read + Write'");
            Request read = STATION.apiKey(reader.secret());
            assertThat(reader.secret()).startsWith("apk_");

            // Send the key in X-API-Key, over HTTPS.
            assertThat(api.sendOverHttps(read).received("X-Auth-Owner")).isEqualTo("stream-1");
            assertThat(api.outcome(read)).isEqualTo("403 HTTPS_REQUIRED");
            assertThat(api.outcome(read.header("X-Forwarded-Proto", "https"))).isEqualTo("403 HTTPS_REQUIRED");
            assertError(api.sendOverHttps(STATION), 401, "Missing X-API-Key header");
            assertError(api.sendOverHttps(STATION.bearer(reader.secret())), 401, "Missing X-API-Key header");
            assertError(api.sendOverHttps(STATION.apiKey("apk_mistyped")), 403, INVALID);

            // Each route needs its scope.
            api.sendOverHttps(GENERATE.apiKey(writer.secret())).expect(200);
            assertError(
                    api.sendOverHttps(GENERATE.apiKey(reader.secret())),
                    403,
                    "This API key does not have the 'episodes:generate' scope.");

            // A key can be disabled and enabled again, and so can the stream's whole API.
            radio.patch(reader, "{'enabled': false}");
            assertError(api.sendOverHttps(read), 403, INVALID);
            radio.patch(reader, "{'enabled': true}");
            radio.patchOwner("stream-1", "{'enabled': false}");
            assertError(api.sendOverHttps(read), 403, INVALID);
            radio.patchOwner("stream-1", "{'enabled': true}");
            api.sendOverHttps(read).expect(200);

            // A stream has at most ten keys. Revoking one makes room.
            for (int i = 2; i < 10; i++) {
                radio.key("stream-1", "'preset': 'All Read'");
            }
            Request another = post("/keys", "{'owner': 'stream-1', 'name': 'Spare', 'preset': 'All Read'}");
            assertThat(radio.asRoot(another).outcome()).isEqualTo("409 KEY_LIMIT_REACHED");
            radio.revoke(reader);
            assertError(api.sendOverHttps(read), 403, INVALID);
            radio.asRoot(another).expect(201);

            // There is no self-service.
            assertThat(api.sendOverHttps(get("/api/v1/api-keys").apiKey(writer.secret()))
                            .status())
                    .isIn(401, 403, 404);
        }
    }

    private static void assertError(Response response, int status, String message) {
        assertThat(response.expect(status).json()).isEqualTo(Json.object().put("message", message));
    }
}
