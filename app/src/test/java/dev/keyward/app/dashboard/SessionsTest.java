package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.HeldRequest;
import dev.keyward.app.testing.Parallel;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.PercentEncoding;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What keeps a session to its holder and its rights. None of it needs a browser. */
class SessionsTest {
    private final TestNode node = TestNode.shared();
    private final TestSpace space = node.newSpace(BrowserTestBase.SHOP
            + "login: {issuer: $ISSUER, secretEnv: KEYWARD_JWT_SECRET, admin: {claim: role, value: admin}}");
    private final String pages = "/spaces/" + space.id();

    @Test
    void theCookieIsSealedAndClosedToScriptsAndOtherSites() {
        assertThat(Visitor.signIn(node.anonymous(), TestNode.ROOT_KEY).header("Set-Cookie"))
                .endsWith("; Path=/; Max-Age=43200; HttpOnly; SameSite=Strict")
                .doesNotContain(TestNode.ROOT_KEY);
        Client overHttps = node.anonymous().with("Origin", "https://keys.example.com");
        assertThat(Visitor.signIn(overHttps, TestNode.ROOT_KEY).header("Set-Cookie"))
                .endsWith("; Secure");
        assertThat(Visitor.redeem(overHttps, BrowserTestBase.portalLink(space, "ada"))
                        .header("Set-Cookie"))
                .endsWith("; Path=/portal; Max-Age=3600; HttpOnly; SameSite=Strict; Secure");
    }

    @Test
    void onlyAnAdminCredentialSignsIn() {
        Visitor.signIn(node.anonymous(), "").expect(401, "UNAUTHORIZED");
        Visitor.signIn(node.anonymous(), space.create("ada").secret()).expect(403, "FORBIDDEN");
        Visitor.signIn(node.anonymous(), space.login("ada")).expect(403, "FORBIDDEN");
        Visitor.signIn(node.anonymous(), space.login("ada", "role", "admin", "padding", "x".repeat(3_000)))
                .expect(413, "TOO_LARGE");
        assertThat(Visitor.admin(node, space.login("ada", "role", "admin"))
                        .get("/")
                        .expect(303)
                        .header("Location"))
                .isEqualTo(pages + "/keys");
    }

    @Test
    void everyWriteNeedsThePagesTokenAndItsRight() {
        Answer key = space.create("ada");
        Visitor root = Visitor.admin(node, TestNode.ROOT_KEY);
        Visitor reader = Visitor.admin(node, node.adminKey("read:*", "audit:*").secret());
        Visitor owner = Visitor.owner(space, "ada");
        String form =
                "once=1&owner=ada&name=x&scope.orders:read=on&enabled=false&graceSeconds=0&version=*&file=keyPrefix:+x_";
        String one = "/keys/" + key.id();

        for (String path : List.of(
                "/keys",
                one + "/edit",
                one + "/switch",
                one + "/rotate",
                one + "/revoke",
                "/switch",
                "/file",
                "/file/check",
                "/owner/switch?name=ada",
                "/owner/edit?name=ada",
                "/owner/portal-link?name=ada",
                "/owner/revoke-keys?name=ada")) {
            node.anonymous()
                    .with("Cookie", root.cookie())
                    .post(pages + path, form)
                    .expect(403, "FORBIDDEN");
            root.withToken(reader.token()).post(pages + path, form).expect(403, "FORBIDDEN");
            assertThat(reader.post(pages + path, form).expect(403).at("/error/message"))
                    .contains("needs the admin scope");
        }
        for (String path : List.of("/keys", one + "/rotate", one + "/revoke")) {
            owner.withToken("none").post("/portal" + path, form).expect(403, "FORBIDDEN");
        }
        node.anonymous().post("/sign-in", "credential=" + TestNode.ROOT_KEY).expect(403, "FORBIDDEN");
        node.anonymous().with("Cookie", root.cookie()).get("/v1/spaces").expect(401);
        assertThat(space.eventTypes("")).containsExactly("space.configured", "key.created");
    }

    @Test
    void aCredentialThatCannotReadStillDoesItsOwnWork() {
        space.create("hidden-owner");
        Visitor writer =
                Visitor.admin(node, node.adminKey("write:" + space.id()).secret());
        assertThat(writer.get(pages + "/keys").expect(200).text())
                .contains("Create a key", "Listing them needs the admin scope")
                .doesNotContain("hidden-owner", "Shop API", "orders:read");
        writer.post(pages + "/keys", "once=1&owner=ada&name=x&scopes=orders:read")
                .expect(200);
        writer.post(pages + "/try", "key=x").expect(403);
        writer.get("/fleet").expect(403);

        Visitor configurer =
                Visitor.admin(node, node.adminKey("configure:" + space.id()).secret());
        assertThat(configurer.get(pages).expect(200).text()).contains("but not see its use");
        assertThat(configurer
                        .post(pages + "/file", "version=*&file=keyPrefix:+x_")
                        .expect(403)
                        .at("/error/field"))
                .isEqualTo("login");
    }

    @Test
    void aFormSentManyTimesAtOnceCreatesOneKeyAndNoAnswerMayBeCached() {
        Visitor root = Visitor.admin(node, TestNode.ROOT_KEY);
        List<Answer> answers = Parallel.times(
                5,
                i -> root.post(pages + "/keys", "once=1&owner=ada&name=x&scope.orders:read=on")
                        .expect(200));

        assertThat(answers.stream().map(Answer::text).distinct()).hasSize(1);
        assertThat(space.admin().get("/keys").each("/id")).hasSize(1);
        for (Answer answer : List.of(
                answers.get(0),
                root.get(pages + "/keys"),
                root.get("/nowhere").expect(404),
                node.anonymous().get("/portal/open"))) {
            assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
            assertThat(answer.header("Content-Security-Policy"))
                    .contains("default-src 'none'", "frame-ancestors 'none'")
                    .doesNotContain("unsafe", "*", "http");
        }
    }

    @Test
    void aLoginNamedRootIsNotShownAsTheRootKey() {
        Visitor login = Visitor.admin(node, space.login("root", "role", "admin"));
        login.post(pages + "/keys", "once=1&owner=ada&name=x&scope.orders:read=on")
                .expect(200);

        assertThat(login.get(pages + "/audit?actor=root&actorKind=admin-login").text())
                .contains("the administrator root", "actor=root&amp;actorKind=admin-login", "Login root")
                .doesNotContain("the root key");
    }

    @Test
    void theEditorTakesAliasesAndShowsWarningsAsText() {
        Visitor root = Visitor.admin(node, TestNode.ROOT_KEY);
        String form = "version=*&file="
                + PercentEncoding.encodeSegment("keyPrefix: x_\ngateway: {routes: [&one {path: '/<b>'}, *one]}");

        for (Answer page : List.of(
                root.post(pages + "/file/check", form), root.post(pages + "/file", form), root.get(pages + "/file"))) {
            assertThat(page.expect(200).text()).contains("(/&lt;b&gt;) is never reached");
        }
    }

    @Test
    void aSecretOfAnotherSpaceStaysOutOfTheSearchUrl() {
        String secret = node.newSpace().create("ada").secret();
        Answer sent = Visitor.admin(node, TestNode.ROOT_KEY).post(pages + "/keys/search", "q=Bearer+" + secret);
        assertThat(sent.header("HX-Redirect")).isEqualTo(pages + "/keys?q=Bearer%20" + secret.substring(0, 16));
    }

    @Test
    void aKeyPageReachesNothingElse() {
        Answer others = space.create("bob");
        Answer privileged = space.create("ada", "'scopes': ['refunds:write']", "'meta': {'note': 'for-operators'}");
        Visitor ada = Visitor.owner(space, "ada");

        assertThat(ada.get("/portal").text()).contains(privileged.id()).doesNotContain(others.id(), "for-operators");
        ada.post("/portal/keys/" + others.id() + "/revoke", "").expect(404);
        ada.post("/portal/keys/" + others.id() + "/rotate", "once=1&graceSeconds=0")
                .expect(404);
        ada.post("/portal/keys/" + privileged.id() + "/rotate", "once=2&graceSeconds=0")
                .expect(403);
        ada.post("/portal/keys", "once=3&name=x&scope.refunds:write=on").expect(403);
        ada.post("/portal/keys", "once=4&name=x&scope.orders:read=on&owner=bob&limits=unlimited")
                .expect(200);
        assertThat(space.admin().get("/keys").at("/items/0")).contains("\"owner\":\"ada\"", "\"limits\":null");

        new Visitor(ada.client(), ada.cookie().replace("keyward-portal", "keyward-admin"), ada.token())
                .get(pages + "/keys")
                .expect(401);
        String unopened = URI.create(BrowserTestBase.portalLink(space, "ada")).getFragment();
        new Visitor(ada.client(), "keyward-portal=" + unopened, "")
                .get("/portal")
                .expect(401);
        space.admin().put("", "{'keyPrefix': 'shop_', 'enabled': false}").expect(200);
        assertThat(ada.get("/portal").expect(403).text()).contains("This API is switched off");
    }

    @Test
    void aKeyPagesRequestThatWasHeldOpenDoesNotOutliveTheSpacesSwitch() throws IOException {
        Visitor ada = Visitor.owner(space, "ada");
        try (HeldRequest creating = ada.hold(node, "/portal/keys", "once=1&name=late&scope.orders:read=on")) {
            Visitor.admin(node, TestNode.ROOT_KEY)
                    .post(pages + "/switch", "enabled=false")
                    .expect(200);

            assertThat(creating.finish()).isEqualTo("HTTP/1.1 403 Forbidden");
        }
        assertThat(space.eventTypes("")).doesNotContain("key.created");
    }

    @Test
    void sessionsAndLinksHoldAcrossApiNodes() {
        Answer adminKey = node.adminKey("*");
        Visitor admin = Visitor.admin(node, adminKey.secret());
        Visitor owner = Visitor.owner(space, "ada");
        try (TestNode second = TestNode.start(
                node.kafka(),
                "--roles=api",
                "--public-url=https://keys.example.com/",
                "--public-check-url=https://check.example.com")) {
            owner.at(second).get("/portal").expect(200);
            assertThat(admin.at(second)
                            .post(
                                    pages + "/keys",
                                    "once=1&owner=ada&name=x&scope.orders:read=on&allowedIps=203.0.113.0/24")
                            .expect(200)
                            .text())
                    .contains(
                            "Confirmed by 2 of 2 verifiers",
                            "https://check.example.com/v1/spaces/" + space.id() + "/verify",
                            "203.0.113.0");

            String link = BrowserTestBase.portalLink(second.space(space.id()), "ada");
            assertThat(link).startsWith("https://keys.example.com/portal/open#");
            assertThat(Parallel.times(
                            6,
                            i -> Visitor.redeem((i % 2 == 0 ? node : second).anonymous(), link)
                                    .status()))
                    .containsExactlyInAnyOrder(204, 401, 401, 401, 401, 401);

            node.space("_admin").admin().delete("/keys/" + adminKey.id()).expect(200);
            admin.at(second).get(pages + "/keys").expect(401);
            admin.at(second).post(pages + "/switch", "enabled=false").expect(401, "UNAUTHORIZED");
        }
    }
}
