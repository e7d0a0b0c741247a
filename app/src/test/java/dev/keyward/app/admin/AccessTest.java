package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.OpenApi;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.Tokens;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every route against every kind of credential. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AccessTest {
    /** Each route, and who besides {@code root} and {@code star} gets in. Finishing an upgrade is for root alone, and self-service for its listed callers alone. */
    private static final String TABLE = """
            GET /v1/spaces                                          | read readAll adminLogin allElsewhere
            GET /v1/spaces/{space}                                  | read readAll configure adminLogin
            PUT /v1/spaces/{space}                                  | configure
            POST /v1/spaces/{space}/oauth/rotate                    | configure
            POST /v1/spaces/{space}/keys                            | write writeAll adminLogin
            GET /v1/spaces/{space}/keys                             | read readAll adminLogin
            POST /v1/spaces/{space}/keys/import                     | write writeAll adminLogin
            POST /v1/spaces/{space}/keys/lookup                     | read readAll adminLogin
            GET /v1/spaces/{space}/keys/{id}                        | read readAll adminLogin
            GET /v1/spaces/{space}/keys/{id}?at=2999-01-01          | audit adminLogin
            PATCH /v1/spaces/{space}/keys/{id}                      | write writeAll adminLogin
            DELETE /v1/spaces/{space}/keys/{id}                     | write writeAll adminLogin
            POST /v1/spaces/{space}/keys/{id}/rotate                | write writeAll adminLogin
            GET /v1/spaces/{space}/summary                          | read readAll adminLogin
            GET /v1/spaces/{space}/keys/{id}/usage                  | read readAll adminLogin
            GET /v1/spaces/{space}/usage                            | read readAll adminLogin
            GET /v1/spaces/{space}/owners                           | read readAll adminLogin
            GET /v1/spaces/{space}/owners/{owner}                   | read readAll adminLogin
            PATCH /v1/spaces/{space}/owners/{owner}                 | write writeAll adminLogin
            POST /v1/spaces/{space}/owners/{owner}/revoke-keys      | write writeAll adminLogin
            POST /v1/spaces/{space}/owners/{owner}/portal-link      | write writeAll adminLogin
            GET /v1/spaces/{space}/owners/{owner}/credits           | read readAll adminLogin
            POST /v1/spaces/{space}/owners/{owner}/credits          | write writeAll adminLogin
            DELETE /v1/spaces/{space}/owners/{owner}/credits        | write writeAll adminLogin
            GET /v1/spaces/{space}/keys/{id}/credits                | read readAll adminLogin
            POST /v1/spaces/{space}/keys/{id}/credits               | write writeAll adminLogin
            DELETE /v1/spaces/{space}/keys/{id}/credits             | write writeAll adminLogin
            GET /v1/spaces/{space}/usage/owners                     | read readAll adminLogin
            GET /v1/spaces/{space}/events                           | audit adminLogin
            POST /v1/spaces/{space}/webhooks                        | configureAndAudit
            GET /v1/spaces/{space}/webhooks                         | configureAndAudit
            GET /v1/spaces/{space}/webhooks/{id}                    | configureAndAudit
            PATCH /v1/spaces/{space}/webhooks/{id}                  | configureAndAudit
            DELETE /v1/spaces/{space}/webhooks/{id}                 | configureAndAudit
            POST /v1/spaces/{space}/webhooks/{id}/test              | configureAndAudit
            POST /v1/spaces/{space}/webhooks/{id}/rotate            | configureAndAudit
            POST /v1/spaces/{space}/webhooks/{id}/replay            | configureAndAudit
            GET /v1/spaces/{space}/webhooks/{id}/deliveries         | configureAndAudit
            GET /v1/verifiers                                       | read readAll adminLogin allElsewhere
            DELETE /v1/verifiers/{id}                               |
            GET /v1/registries                                      | read readAll adminLogin allElsewhere
            GET /v1/upgrade                                         | read readAll adminLogin allElsewhere
            POST /v1/upgrade                                        |
            POST /api/v1/api-keys                                   | user otherUser adminLogin managingKey
            GET /api/v1/api-keys                                    | user otherUser adminLogin managingKey
            GET /api/v1/api-keys/access                             | user otherUser adminLogin managingKey
            PATCH /api/v1/api-keys/access                           | user otherUser adminLogin
            GET /api/v1/api-keys/{id}                               | user managingKey
            DELETE /api/v1/api-keys/{id}                            | user managingKey
            POST /api/v1/api-keys/{id}/rotate                       | user
            """;

    private static final String FILE = """
            keyPrefix: kw_
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET, admin: {claim: role, value: admin}}
            selfService: {manageScope: manage, ownerSwitch: true}
            tokens: {audience: api}
            """;
    /** No event of its type comes, and the guard refuses its address. */
    private static final String WEBHOOK = "{\"url\": \"https://localhost:1/\", \"types\": [\"key.leaked\"]}";

    private static final Set<String> NOBODY =
            Set.of("accessToken", "none", "wrong", "revokedAdmin", "expiredToken", "forgedToken");

    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace(FILE);
    private final Map<String, String> credentials = new LinkedHashMap<>();

    @BeforeAll
    void issueCredentials() {
        TestSpace elsewhere = node.newSpace();
        Instant later = Instant.now().plusSeconds(3600);
        Answer revoked = node.adminKey("*");
        node.space(Space.ADMIN).admin().delete("/keys/" + revoked.id()).expect(200);
        credentials.put("none", null);
        credentials.put("wrong", TestNode.ROOT_KEY + "x");
        credentials.put("revokedAdmin", revoked.secret());
        credentials.put(
                "expiredToken",
                Tokens.signed(
                        TestNode.JWT_SECRET,
                        space.issuer(),
                        "ada",
                        Instant.now().minusSeconds(3600),
                        "role",
                        "admin"));
        credentials.put("forgedToken", Tokens.signed("x".repeat(40), space.issuer(), "ada", later, "role", "admin"));
        credentials.put(
                "customer",
                space.create("ada", "'scopes': ['read:" + space.id() + "']").secret());
        credentials.put(
                "otherSpacesKey", elsewhere.create("ada", "'scopes': ['*']").secret());
        credentials.put(
                "managingKey", space.create("ada", "'scopes': ['manage']").secret());
        credentials.put("accessToken", OAuth.token(space, space.create("ada", "'scopes': ['manage']")));
        credentials.put("user", space.login("ada"));
        credentials.put("otherUser", space.login("bob", "role", "editor"));
        credentials.put("adminLogin", space.login("eve", "role", "admin"));
        for (String verb : List.of("read", "write", "audit", "configure")) {
            credentials.put(verb, node.adminKey(verb + ":" + space.id()).secret());
        }
        credentials.put(
                "configureAndAudit",
                node.adminKey("configure:" + space.id(), "audit:" + space.id()).secret());
        credentials.put("readAll", node.adminKey("read:*").secret());
        credentials.put("writeAll", node.adminKey("write:*").secret());
        credentials.put(
                "allElsewhere",
                node.adminKey(Stream.of("read:", "write:", "audit:", "configure:")
                                .map(verb -> verb + elsewhere.id())
                                .toArray(String[]::new))
                        .secret());
        credentials.put("star", node.adminKey("*").secret());
        credentials.put("root", TestNode.ROOT_KEY);
    }

    static Stream<String> rows() {
        return TABLE.lines();
    }

    @Test
    void everyRouteHasARowAndIsInTheOpenApiFile() {
        assertThat(rows().map(row -> row.split("[|?]", 2)[0].strip()).distinct())
                .containsExactlyInAnyOrderElementsOf(node.routeNames());
        List<String> documented = OpenApi.DOCUMENT.path("paths").properties().stream()
                .filter(path ->
                        path.getKey().contains("/v1/") && !path.getValue().has("servers"))
                // These take no credential.
                .filter(path -> !path.getKey().startsWith("/v1/leaks"))
                // These are for OAuth clients.
                .filter(path -> !path.getKey().matches(".*/oauth(/token|/jwks)?"))
                .flatMap(path -> path.getValue().properties().stream()
                        .filter(field -> !field.getKey().equals("parameters"))
                        .map(field -> field.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey()))
                .toList();
        assertThat(documented).containsExactlyInAnyOrderElementsOf(node.routeNames());
        assertThat(node.anonymous().get("/openapi.json").json()).isEqualTo(OpenApi.DOCUMENT);
    }

    @ParameterizedTest
    @MethodSource("rows")
    void aRouteAdmitsExactlyItsCallers(String row) {
        String route = row.split("\\|", -1)[0].strip();
        Set<String> admitted =
                new HashSet<>(List.of(row.split("\\|", -1)[1].strip().split(" ", -1)));
        boolean selfService = route.contains("/api/");
        if (!selfService) {
            admitted.addAll(route.equals("POST /v1/upgrade") ? List.of("root") : List.of("root", "star"));
        }
        if (admitted.contains("configure") || admitted.contains("audit")) {
            admitted.add("configureAndAudit");
        }
        Answer key = space.create("ada");
        Map<String, Integer> expected = new TreeMap<>();
        Map<String, Integer> actual = new TreeMap<>();
        credentials.forEach((who, credential) -> {
            expected.put(who, admitted.contains(who) ? success(route) : refusal(route, who));
            Answer target = route.contains("/webhooks/") ? webhook() : key;
            actual.put(who, call(route, credential, space.id(), target).status());
        });
        assertThat(actual).isEqualTo(expected);
    }

    @Test
    void onlyTheStarItselfReachesAdminKeys() {
        String everyVerb =
                node.adminKey("read:*", "write:*", "audit:*", "configure:*").secret();
        Answer key = node.adminKey("read:*");
        rows().map(row -> row.split("\\|", -1)[0].strip())
                .filter(route -> route.contains("{space}"))
                .forEach(route -> call(route, everyVerb, Space.ADMIN, key).expect(403, "FORBIDDEN"));
        assertThat(node.admin().as(everyVerb).get("/v1/spaces?limit=500").each("/id"))
                .contains("default")
                .doesNotContain(Space.ADMIN);
        assertThat(node.admin().as(credentials.get("read")).get("/v1/spaces").each("/id"))
                .containsExactly(space.id());
        call("GET /v1/spaces/{space}/keys", credentials.get("star"), Space.ADMIN, key)
                .expect(200);
    }

    @Test
    void onlyTheStarItselfChangesALogin() {
        TestSpace other = node.newSpace(FILE);
        ObjectNode file = (ObjectNode) other.admin().get("").json();
        Client configurer = other.admin().as(node.adminKey("configure:*").secret());
        configurer.send("PUT", "", file.put("name", "Renamed").toString()).expect(200);
        file.withObjectProperty("login").put("issuer", "https://mine.example");
        configurer.send("PUT", "", file.toString()).expect(403, "FORBIDDEN");
        configurer.put("", "{'keyPrefix': 'kw_'}").expect(403, "FORBIDDEN");
        other.admin()
                .as(credentials.get("star"))
                .send("PUT", "", file.toString())
                .expect(200);
    }

    @Test
    void anAdminKeyObeysItsOwnAllowListAndLimits() {
        TestSpace admins = node.space(Space.ADMIN);
        String fenced = admins.create("operator", "'scopes': ['*']", "'allowedIps': ['203.0.113.0/24']")
                .secret();
        node.admin()
                .as(fenced)
                .with("X-Forwarded-For", "203.0.113.9")
                .get("/v1/spaces")
                .expect(403, "FORBIDDEN");

        Client limited = node.admin()
                .as(admins.create("operator", "'scopes': ['*']", "'limits': [{'limit': 1, 'windowSeconds': 2678400}]")
                        .secret());
        limited.get("/v1/spaces").expect(200);
        assertThat(limited.get("/v1/spaces").expect(429, "RATE_LIMITED").header("Retry-After"))
                .isNotNull();
    }

    private static int success(String route) {
        // No verifier has the id that the table asks to forget.
        return route.startsWith("DELETE /v1/verifiers")
                ? 404
                : route.matches("POST .*(/keys|/api-keys|/webhooks)") ? 201 : 200;
    }

    private static int refusal(String route, String who) {
        if (NOBODY.contains(who) || (route.contains("/api/") && who.equals("root"))) {
            return 401;
        }
        return route.contains("/api/") && Set.of("otherUser", "adminLogin").contains(who) ? 404 : 403;
    }

    /** One that exists, also after a deletion. */
    private Answer webhook() {
        List<String> ids = space.admin().get("/webhooks").each("/id");
        return ids.isEmpty()
                ? space.admin().post("/webhooks", WEBHOOK)
                : space.admin().get("/webhooks/" + ids.get(0));
    }

    private Answer call(String route, String credential, String spaceId, Answer key) {
        String[] parts = route.split(" ", 2);
        String body = switch (route.replace("/v1/spaces/{space}", "")) {
            case "PUT " -> space.admin().get("").text();
            case "POST /keys" -> "{\"owner\": \"carl\", \"name\": \"new\"}";
            case "POST /owners/{owner}/credits", "POST /keys/{id}/credits" -> "{\"add\": 1000000}";
            case "POST /keys/import" -> "{\"keys\": []}";
            case "POST /keys/lookup" -> "{\"key\": \"" + key.secret() + "\"}";
            case "PATCH /api/v1/api-keys/access" -> "{\"enabled\": true}";
            case "POST /api/v1/api-keys" -> "{\"name\": \"new\"}";
            case "POST /webhooks" -> WEBHOOK;
            case "PATCH /webhooks/{id}" -> "{}";
            case "POST /webhooks/{id}/replay" -> "{\"from\": \"2020-01-01\"}";
            default -> null;
        };
        Client client = credential == null ? node.anonymous() : node.anonymous().as(credential);
        return client.send(
                parts[0],
                parts[1].replace("{space}", spaceId).replace("{id}", key.id()).replace("{owner}", "carl"),
                body);
    }
}
