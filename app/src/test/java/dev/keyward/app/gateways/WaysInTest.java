package dev.keyward.app.gateways;

import static dev.keyward.app.gateways.Request.get;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.operations.CapturedLog;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The forms of a key, the paths and the web pages that a space admits, behind the proxy and every shipped configuration. */
@ParameterizedClass
@EnumSource(Gateway.Kind.class)
class WaysInTest {
    private static final String PAGE = "https://app.example";
    private static final String OTHER_PAGE = "https://other.example";
    private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";
    private static final String EXPOSE_HEADERS = "Access-Control-Expose-Headers";

    private static GuardedApi space;
    private static String key;
    private static Gateway gateway;

    @Parameter
    Gateway.Kind kind;

    @BeforeAll
    static void createSpace() {
        space = GuardedApi.of("""
                keyPrefix: wi_
                login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}
                gateway:
                  credentials: [bearer, basic, "header:X-Acme-Key", "scheme:Token", "query:api_key"]
                  cors: {origins: ["https://app.example"]}
                  allowInPaths: ["%2F", ";"]
                  routes:
                    - {methods: [POST], path: "/jobs/{id}:cancel", scopes: [cancel]}
                    - {path: "/jobs/{id}", scopes: [jobs]}
                """);
        key = space.key("ada", "'scopes': ['jobs']").secret();
    }

    @BeforeParameterizedClassInvocation
    static void start(Gateway.Kind kind) {
        gateway = null;
        gateway = space.behind(kind);
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        if (gateway != null) {
            gateway.close();
        }
    }

    @Test
    void aKeyPassesInEachListedForm() {
        for (Request request : List.of(
                basic("anybody:" + key),
                basic(key + ":"),
                get("/jobs/1").header("Authorization", "token " + key),
                get("/jobs/1?page=2&api_key=" + key),
                get("/jobs/1?api_key=" + key).bearer(key))) {
            assertThat(gateway.send(request).received("X-Auth-Owner"))
                    .as("%s", request)
                    .isEqualTo("ada");
            if (kind == Gateway.Kind.PROXY) {
                Response seen = gateway.send(request);
                assertThat(seen.received("Authorization")).isNull();
                assertThat(seen.body()).doesNotContain(key);
            }
        }
        // These two ask with only the headers that their files list.
        boolean unlisted = kind == Gateway.Kind.TRAEFIK || kind == Gateway.Kind.ENVOY_REPLAYED;
        assertThat(gateway.outcome(get("/jobs/1").header("X-Acme-Key", key)))
                .isEqualTo(unlisted ? "401 MISSING_KEY" : "200");
    }

    @Test
    void anyOtherFormIsRefusedWithAChallenge() {
        String other = space.key("bob", "'scopes': ['jobs']").secret();

        Response missing = gateway.send(get("/jobs/1?key=" + key).apiKey(key));

        assertThat(missing.outcome()).isEqualTo("401 MISSING_KEY");
        assertThat(missing.header("WWW-Authenticate"))
                .isEqualTo("Basic realm=\"api\", Token realm=\"api\", Bearer realm=\"api\"");
        assertThat(gateway.outcome(basic(key + ":password"))).isEqualTo("401 UNKNOWN_KEY");
        assertThat(gateway.outcome(get("/jobs/1?api_key=" + other).bearer(key))).isEqualTo("401 AMBIGUOUS_KEY");
    }

    @Test
    void aKeyInAQueryIsInNoLogAndNoRefusal() {
        try (CapturedLog log = new CapturedLog("dev.keyward", "DEBUG")) {
            for (String path : List.of("/jobs/1", "/unlisted", "/api/v1/api-keys")) {
                Response response = gateway.send(get(path + "?api_key=" + key));
                assertThat(response.status() == 200 ? "" : response.body()).doesNotContain(key);
            }
            // A gateway that names no method is warned of.
            space.check(get("/auth").header("X-Forwarded-Uri", "/jobs/1:cancel?api_key=" + key))
                    .expect(403);

            assertThat(log.lines()).noneMatch(line -> line.contains(key));
        }
    }

    @Test
    void aVerbAfterAParameterHasItsOwnRoute() {
        assertThat(gateway.outcome(Request.post("/jobs/1", "{}").bearer(key))).isEqualTo("200");
        for (String path : List.of("/jobs/1:cancel", "/jobs/1%3Acancel", "/jobs/a%2Fb:cancel")) {
            assertThat(gateway.outcome(Request.post(path, "{}").bearer(key)))
                    .as(path)
                    .isEqualTo("403 INSUFFICIENT_SCOPE");
        }
    }

    @Test
    void allowedCharactersStayInTheirSegmentButHideNoDots() {
        for (String path : List.of("/jobs/a%2Fb", "/jobs/a;v=1")) {
            assertThat(gateway.send(get(path).bearer(key)).expect(200).text("path"))
                    .isEqualTo(path);
        }
        for (String path : List.of("/jobs/a%2F..%2Fb", "/jobs/..;x", "/jobs/a%2F%2e%2e", "/jobs/a/b")) {
            assertThat(gateway.outcome(get(path).bearer(key))).as(path).isEqualTo("403 ROUTE_NOT_ALLOWED");
        }
    }

    @Test
    void aPreflightIsAnsweredForTheListedOriginOnly() {
        Response allowed = gateway.send(preflight("/jobs/1", PAGE).header("X-Auth-Owner", "ada"));
        Response other = gateway.send(preflight("/jobs/1", OTHER_PAGE));

        if (kind == Gateway.Kind.TRAEFIK) {
            assertThat(allowed.received("X-Auth-Kind") + allowed.received("X-Auth-Owner"))
                    .isEqualTo("anonymous-");
        } else {
            assertAllows(allowed);
        }
        assertThat(other.outcome()).isEqualTo("403 FORBIDDEN");
        assertThat(other.headers()).doesNotContainKey(ALLOW_ORIGIN);
    }

    @Test
    void thePageMayReadRefusalsAndTheApisAnswers() {
        Request fromPage = get("/jobs/1").header("Origin", PAGE);

        assertReadable(gateway.send(fromPage).expect(401));
        assertThat(gateway.send(get("/jobs/1").header("Origin", OTHER_PAGE).bearer(key))
                        .expect(200)
                        .headers())
                .doesNotContainKeys(ALLOW_ORIGIN, EXPOSE_HEADERS);
        assertThat(gateway.send(fromPage.bearer(key).header("Own-Origin", "*")).header(ALLOW_ORIGIN))
                .isEqualTo("*");
        if (kind != Gateway.Kind.TRAEFIK) {
            assertReadable(gateway.send(fromPage.bearer(key)).expect(200));
        }
    }

    @Test
    void thePageMayUseSelfServiceButNoAdminRoute() {
        Request list = get("/api/v1/api-keys");

        assertAllows(selfService(preflight(list.target(), PAGE)));
        assertReadable(selfService(list.header("Origin", PAGE).bearer(space.login("ada")))
                .expect(200));
        assertReadable(selfService(list.header("Origin", PAGE)).expect(401));
        for (Response closed : List.of(
                selfService(preflight(list.target(), OTHER_PAGE)),
                selfService(list.header("Origin", OTHER_PAGE).bearer(space.login("ada"))),
                space.asRoot(get("/keys").header("Origin", PAGE)))) {
            assertThat(closed.headers()).doesNotContainKey(ALLOW_ORIGIN);
        }
    }

    /** Envoy's replay has no route to the admin port. */
    private Response selfService(Request request) {
        return kind.isReal()
                ? gateway.send(request)
                : request.sendTo(space.settings().adminPort());
    }

    private static void assertAllows(Response preflight) {
        assertThat(preflight.expect(204).headers())
                .containsEntry(ALLOW_ORIGIN, PAGE)
                .containsEntry("Access-Control-Allow-Methods", "DELETE")
                .containsEntry("Access-Control-Allow-Headers", "authorization,x-acme-key")
                .containsEntry("Access-Control-Max-Age", "600")
                .doesNotContainKey("Access-Control-Allow-Credentials");
    }

    private static void assertReadable(Response response) {
        assertThat(response.headers()).containsEntry(ALLOW_ORIGIN, PAGE).containsEntry("Vary", "Origin");
        assertThat(response.header(EXPOSE_HEADERS)).contains("X-RateLimit-Remaining", "Retry-After");
    }

    private static Request preflight(String path, String origin) {
        return Request.of("OPTIONS", path)
                .header("Origin", origin)
                .header("Access-Control-Request-Method", "DELETE")
                .header("Access-Control-Request-Headers", "authorization,x-acme-key");
    }

    private static Request basic(String pair) {
        return get("/jobs/1")
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
    }
}
