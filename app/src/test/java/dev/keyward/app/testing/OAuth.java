package dev.keyward.app.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.util.Base64;

/** A plain OAuth client. */
public final class OAuth {
    public static final String GRANT = "grant_type=client_credentials";

    private OAuth() {}

    /** The shared node's space for tests of tokens, with this file. They share it since signing keys are slow to make. */
    public static TestSpace space(String yaml) {
        TestSpace space = TestNode.shared().space("tokens");
        space.admin()
                .with("Content-Type", "application/yaml")
                .send("PUT", "", yaml.replace("$ISSUER", space.issuer()))
                .expect(200);
        return space;
    }

    /** Imports a secret, and gives its key's id. */
    public static String imported(TestSpace space, String secret) {
        space.admin()
                .post("/keys/import", "{'keys': [{'owner': 'eve', 'name': 'Old', 'key': '" + secret + "'}]}")
                .expect(200);
        return space.admin().post("/keys/lookup", "{'key': '" + secret + "'}").id();
    }

    public static String token(TestSpace space, Answer key) {
        return buy(space, key, "").expect(200).at("/access_token");
    }

    /** Asks with Basic, and more fields such as {@code &scope=a}. */
    public static Answer buy(TestSpace space, Answer key, String more) {
        return post(basic(client(space), key.id(), key.secret()), "/token", GRANT + more);
    }

    public static Answer introspect(TestSpace space, String token) {
        return post(space.check(), "/oauth/introspect", "token=" + token).expect(200);
    }

    /** For paths below the issuer, with no credential. */
    public static Client client(TestSpace space) {
        return space.node().anonymous().under("/v1/spaces/" + space.id() + "/oauth");
    }

    public static Client basic(Client client, String id, String secret) {
        return client.with(
                "Authorization", "Basic " + Base64.getEncoder().encodeToString((id + ":" + secret).getBytes(UTF_8)));
    }

    public static Answer post(Client client, String path, String form) {
        return client.with("Content-Type", "application/x-www-form-urlencoded").send("POST", path, form);
    }

    /** A token's header (0) or claims (1). */
    public static JsonNode part(String token, int index) {
        return Json.read(Base64.getUrlDecoder().decode(token.split("\\.", -1)[index]), JsonNode.class);
    }

    /** Such as {@code 400 invalid_scope}. */
    public static String outcome(Answer refused) {
        return refused.status() + " " + refused.at("/error");
    }
}
