package dev.keyward.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.api.access.Sealer;
import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.HeldRequest;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.Tokens;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.keys.Secret;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A link, its key page, a dashboard session and an event stream each end with the credential that began them. */
class DelegationEndsTest {
    private static final String FILE = """
            keyPrefix: kw_
            login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET, admin: {claim: role, value: admin}}
            """;

    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace(FILE);
    private final TestSpace adminKeys = node.space("_admin");
    private final String operator = "operator-of-" + space.id();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            DELETE | /keys/KEY                 | {}
            PATCH  | /keys/KEY                 | {'enabled': false}
            PATCH  | /keys/KEY                 | {'scopes': ['read:*', 'write:another']}
            PATCH  | /keys/KEY                 | {'allowedIps': ['203.0.113.0/24']}
            POST   | /keys/KEY/rotate          | {}
            PATCH  | /owners/OWNER             | {'enabled': false}
            PATCH  | /owners/OWNER             | {'deniedScopes': ['write:*', 'audit:*']}
            POST   | /owners/OWNER/revoke-keys | {}
            """)
    void allEndWithTheAdminKey(String method, String path, String body) throws Exception {
        Answer key = adminKey();
        String unopened = linkBy(key.secret());
        Visitor ada = Visitor.opening(node, linkBy(key.secret()));
        Visitor dashboard = Visitor.admin(node, key.secret());
        Client auditor = space.admin().as(key.secret()).with("Accept", "text/event-stream");
        HttpResponse<Stream<String>> stream = auditor.http()
                .send(auditor.request("/events?type=key.created").build(), HttpResponse.BodyHandlers.ofLines());
        assertThat(stream.statusCode()).isEqualTo(200);

        try (HeldRequest creating = ada.hold(node, "/portal/keys", "once=1&name=late")) {
            adminKeys
                    .admin()
                    .send(method, path.replace("KEY", key.id()).replace("OWNER", operator), body.replace('\'', '"'))
                    .expect(200);
            assertThat(creating.finish()).isEqualTo("HTTP/1.1 401 Unauthorized");
        }

        assertEnded(unopened, ada);
        assertThat(dashboard
                        .post("/spaces/" + space.id() + "/keys", "once=1&owner=ada&name=x")
                        .status())
                .isIn(401, 403);
        assertThat(space.eventTypes("")).containsExactly("space.configured");
        space.create("ada");
        assertThat(stream.body().limit(20).toList()).hasSizeLessThan(20).noneMatch(line -> line.startsWith("data"));
    }

    @Test
    void aPageEndsWhenItsAdminKeyOrLoginExpires() {
        Answer key = adminKey();
        Visitor byKey = Visitor.opening(node, linkBy(key.secret()));
        Instant soon = Instant.now().plusSeconds(8);
        // Too long for a cookie, so the link can hold only its expiry.
        String link = linkBy(Tokens.signed(
                TestNode.JWT_SECRET, space.issuer(), "sam", soon, "role", "admin", "groups", "x".repeat(4_000)));
        adminKeys
                .admin()
                .patch("/keys/" + key.id(), "{'expiresAt': '" + soon + "'}")
                .expect(200);

        await().atMost(TestNode.PATIENCE).until(() -> Instant.now().isAfter(soon));
        assertEnded(link, byKey);
    }

    @Test
    void theKeysLimitsAndAGracePeriodLeaveThePageOpen() {
        Answer key = adminKey("'limits': [{'limit': 1, 'windowSeconds': 2678400}]", "'allowedIps': ['127.0.0.1']");
        String link = linkBy(key.secret());
        adminKeys
                .admin()
                .post("/keys/" + key.id() + "/rotate", "{'graceSeconds': 3600}")
                .expect(200);

        Visitor.opening(node, link).post("/portal/keys", "once=1&name=mine").expect(200);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1_200, 8_000})
    void aPageEndsWhenItsLoginIsNoAdministratorAnyMore(int padding) {
        String login = space.login("sam", "role", "admin", "groups", "x".repeat(padding));
        String unopened = linkBy(login);
        Visitor ada = Visitor.opening(node, linkBy(login));

        String file = FILE.replace("$ISSUER", space.issuer()).replace("value: admin", "value: boss");
        space.admin()
                .with("Content-Type", "application/yaml")
                .send("PUT", "", file)
                .expect(200);

        assertEnded(unopened, ada);
    }

    @Test
    void aPageEndsWhenTheRootKeyOrTheIssuersSecretChanges() {
        List<String> sources = List.of(TestNode.ROOT_KEY, space.login("sam", "role", "admin"));
        Map<String, String> changed = new HashMap<>(TestNode.ENVIRONMENT);
        changed.put("KEYWARD_ROOT_KEY", "another-" + TestNode.ROOT_KEY);
        changed.put("KEYWARD_JWT_SECRET", "another-" + TestNode.JWT_SECRET);
        try (TestNode other = TestNode.launch(node.kafka(), TestBroker.scratchDirectory(), changed, "--roles=api")
                .awaitReady()) {
            for (String source : sources) {
                Visitor.redeem(other.anonymous(), linkBy(source)).expect(401, "UNAUTHORIZED");
                Visitor.opening(node, linkBy(source)).at(other).get("/portal").expect(401);
            }
            Visitor.opening(node, linkBy(adminKey().secret()))
                    .at(other)
                    .get("/portal")
                    .expect(200);
        }
    }

    @Test
    void theHistoryNamesWhoMadeTheLink() {
        Answer key = adminKey();
        Visitor.opening(node, linkBy(key.secret()))
                .post("/portal/keys", "once=1&name=first")
                .expect(200);
        Visitor.owner(space, "ada").post("/portal/keys", "once=2&name=second").expect(200);

        Answer events = space.admin().get("/events?actorKind=portal");
        assertThat(events.each("/data/actor/via/kind")).containsExactly("admin-key", "root");
        assertThat(events.each("/data/actor/via/id")).containsExactly(key.id(), "root");
        assertThat(space.admin().get("/events?via=" + key.id()).each("/data/settings/name"))
                .containsExactly("first");
        assertThat(Visitor.admin(node, TestNode.ROOT_KEY)
                        .get("/spaces/" + space.id() + "/audit?via=" + key.id())
                        .text())
                .contains("through a link by", "the admin key test")
                .doesNotContain("second");
        Map<String, String> variables = Map.of(
                "KEYWARD_URL",
                node.adminUrl().toString(),
                "KEYWARD_ADMIN_KEY",
                TestNode.ROOT_KEY,
                "KEYWARD_SPACE",
                space.id());
        assertThat(Run.of(variables, "audit", "--via", key.id()).succeeded().out())
                .contains("via admin-key " + key.id())
                .hasLineCount(2);
        assertThat(Run.of(variables, "audit", "export", "--format=csv")
                        .succeeded()
                        .out())
                .contains(key.id());
    }

    @Test
    void aLinkOfAnEarlierReleaseStillOpens() {
        String content = "{\"space\":\"%s\",\"owner\":\"ada\",\"nonce\":\"n\",\"expiresAt\":\"%s\"}"
                .formatted(space.id(), Instant.now().plusSeconds(600));
        String token = new Sealer(Secret.of(TestNode.ENVIRONMENT.get("KEYWARD_SEALING_KEY")))
                .seal(content.getBytes(UTF_8), List.of("portal-link"));

        Visitor.opening(node, "/portal/open#" + token)
                .post("/portal/keys", "once=1&name=mine")
                .expect(200);
    }

    private Answer adminKey(String... fields) {
        return adminKeys.create(
                operator,
                Stream.concat(Stream.of("'scopes': ['write:" + space.id() + "', 'audit:*']"), Stream.of(fields))
                        .toArray(String[]::new));
    }

    private String linkBy(String credential) {
        return space.admin()
                .as(credential)
                .post("/owners/ada/portal-link", "")
                .expect(200)
                .at("/url");
    }

    private void assertEnded(String unopened, Visitor page) {
        assertThat(Visitor.redeem(node.anonymous(), unopened)
                        .expect(401, "UNAUTHORIZED")
                        .at("/error/message"))
                .contains("The credential that made this link");
        page.get("/portal").expect(401);
        page.post("/portal/keys", "once=2&name=late").expect(401, "UNAUTHORIZED");
    }
}
