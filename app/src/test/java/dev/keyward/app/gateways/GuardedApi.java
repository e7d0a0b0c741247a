package dev.keyward.app.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.OpenApi;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.net.http.HttpHeaders;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;

/** A space on the shared node, as its operator and its gateway see it. In JSON, single quotes stand for double ones. */
record GuardedApi(TestSpace space) {
    static final List<String> GATEWAY_ROUTES = List.of("/auth", "/auth/nginx", "/auth/envoy");

    record Key(String id, String secret) {}

    static GuardedApi of(String yaml) {
        return new GuardedApi(TestNode.shared().newSpace(yaml));
    }

    static GuardedApi example(String name) {
        return new GuardedApi(TestNode.shared().example(name));
    }

    static GuardedApi releasedExample(String name) {
        return new GuardedApi(TestNode.shared().releasedExample(name));
    }

    String id() {
        return space.id();
    }

    Gateway.Settings settings() {
        return new Gateway.Settings(
                id(), space.node().adminUrl().getPort(), space.node().checkUrl().getPort(), null, null);
    }

    Gateway behind(Gateway.Kind kind) {
        return new Gateway(kind, settings());
    }

    void apply(String yaml) {
        asRoot(Request.of("PUT", "").body("application/yaml", yaml.replace("$ISSUER", space.issuer())))
                .expect(200);
    }

    Key key(String owner, String fields) {
        Answer created = fields.isEmpty() ? space.create(owner) : space.create(owner, fields);
        return new Key(created.id(), created.secret());
    }

    /** Imported keys count toward an owner's cap, but not toward its creation rate. */
    void importKeys(String owner, int count, String fields) {
        List<String> keys = IntStream.range(0, count)
                .mapToObj(i ->
                        "{'owner': '" + owner + "', 'name': 'Old', 'key': '" + UUID.randomUUID() + "', " + fields + "}")
                .toList();
        assertThat(space.admin().post("/keys/import", "{'keys': " + keys + "}").at("/failed"))
                .isEqualTo("[]");
    }

    void patch(Key key, String json) {
        space.admin().patch("/keys/" + key.id(), json).expect(200);
    }

    void patchOwner(String owner, String json) {
        space.admin().patch("/owners/" + owner, json).expect(200);
    }

    void revoke(Key key) {
        space.admin().delete("/keys/" + key.id()).expect(200);
    }

    String lastUsedAt(Key key) {
        return space.admin()
                .get("/keys/" + key.id())
                .expect(200)
                .json()
                .path("lastUsedAt")
                .asText(null);
    }

    String login(String subject, Object... claims) {
        return space.login(subject, claims);
    }

    /** Sends a request for a path below the space to the admin port. */
    Response send(Request request) {
        return inSpace(request).sendTo(settings().adminPort());
    }

    Response asRoot(Request request) {
        return send(request.bearer(TestNode.ROOT_KEY));
    }

    /** Sends a request for a path below the space to the check port, and holds the answer against the OpenAPI file. */
    Response check(Request request) {
        Request whole = inSpace(request);
        Response response = whole.sendTo(settings().checkPort());
        Map<String, List<String>> headers = new HashMap<>();
        response.headers().forEach((name, value) -> headers.put(name, List.of(value)));
        OpenApi.hold(
                whole.method(),
                whole.target(),
                new Answer(response.status(), HttpHeaders.of(headers, (name, value) -> true), response.body()));
        return response;
    }

    Response verify(String secret, String fields) {
        return check(Request.post(
                        "/verify", "{'key': '" + secret + "'" + (fields.isEmpty() ? "" : ", " + fields) + "}"))
                .expect(200);
    }

    /** Asks a gateway route about a client's request. Every header of the answer must be in the OpenAPI file. */
    Response ask(String route, Request client) {
        boolean envoy = route.equals("/auth/envoy");
        Response response = check(
                envoy
                        ? new Request(client.method(), route + client.target(), client.headers(), "")
                        : new Request("GET", route, client.headers(), "")
                                .header("X-Forwarded-Method", client.method())
                                .header("X-Forwarded-Uri", client.target()));

        JsonNode described = OpenApi.DOCUMENT
                .get("paths")
                .get("/v1/spaces/{space}" + route + (envoy ? "/{path}" : ""))
                .at("/get/responses");
        JsonNode reference =
                described.has("" + response.status()) ? described.get("" + response.status()) : described.get("4XX");
        JsonNode headers =
                OpenApi.DOCUMENT.at(reference.get("$ref").asText().substring(1)).get("headers");
        assertThat(response.headers().keySet())
                .filteredOn(name -> !name.matches("Date|Connection|Cache-Control|Content-.*|Transfer-Encoding"))
                .isSubsetOf(headers.propertyStream().map(Map.Entry::getKey).toList());
        return response;
    }

    private Request inSpace(Request request) {
        return new Request(
                request.method(), "/v1/spaces/" + id() + request.target(), request.headers(), request.body());
    }
}
