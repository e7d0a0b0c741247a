package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Cookie;

/** Signs in through a real provider, which is another site to the browser, with the pages under a path. */
class SingleSignOnTest {
    private static final String CLIENT_SECRET = "a client secret with + and % in it";
    private static final String BUTTON = "Use single sign-on";

    private static Process provider;
    private static String issuer;
    private static String home;
    private static TestNode node;

    private Browser browser;

    @BeforeAll
    static void start() throws IOException {
        boolean installed = Files.isDirectory(Path.of("../node_modules/oidc-provider"));
        assertThat(installed || !"true".equals(System.getenv("CI")))
                .as("oidc-provider is installed")
                .isTrue();
        assumeTrue(installed, "The test of single sign-on needs 'npm install'.");
        int port = FreePorts.pair();
        home = "http://127.0.0.1:" + port + "/keyward";
        issuer = "http://localhost:" + (port + 1);
        Path log = TestBroker.scratchDirectory().resolve("provider.log");
        Files.createDirectories(log.getParent());
        provider = new ProcessBuilder(
                        "node",
                        "src/test/resources/sso/provider.mjs",
                        "" + (port + 1),
                        CLIENT_SECRET,
                        home + "/sign-in/sso/callback")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Map<String, String> environment = new HashMap<>(TestNode.ENVIRONMENT);
        environment.put("KEYWARD_SSO_CLIENT_SECRET", CLIENT_SECRET);
        node = TestNode.launch(
                        TestBroker.newInstallation(),
                        TestBroker.scratchDirectory(),
                        environment,
                        "--admin-port=" + port,
                        "--public-url=" + home,
                        "--sso-issuer=" + issuer,
                        "--sso-client-id=keyward",
                        "--sso-grant=support=read:*,audit:*",
                        "--sso-grant=support=write:default;operators=*")
                .awaitReady();
        await().atMost(TestNode.PATIENCE)
                .until(() -> !provider.isAlive() || Files.readString(log).contains("listening"));
        assertThat(Files.readString(log)).contains("listening");
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(provider).ifPresent(Process::destroy);
        Optional.ofNullable(node).ifPresent(TestNode::close);
    }

    @BeforeEach
    void openBrowser() {
        fault("none");
        browser = Browser.fresh();
    }

    @AfterEach
    void checkConsole() {
        Optional.ofNullable(browser).ifPresent(Browser::finish);
    }

    @Test
    void aPersonGetsTheScopesOfTheirGroupsAndTheHistoryNamesThem() {
        String page = home + "/spaces/default/keys?owner=team-7";
        browser.expectRefusal(401).open(page).click(BUTTON).follow("I am ada").sees(".account", "ada@example.com");
        assertThat(browser.driver().getCurrentUrl()).isEqualTo(page);
        assertThat(browser.script("""
                        const text = document.querySelector('.account bdi').firstChild;
                        const address = document.createRange();
                        address.selectNodeContents(text);
                        address.setStart(text, text.data.indexOf('ada@'));
                        return address.getClientRects().length""")).as("the lines that the address takes").isEqualTo(1L);
        browser.click("Create key").type("Name", "CI").click("Create key").sees("#secret", "kw_");
        Answer events = node.space("default").admin().get("/events?type=key.created");
        assertThat(events.text()).contains("\"kind\":\"admin-login\",\"id\":\"ada@example.com\"");

        Cookie session = browser.driver().manage().getCookieNamed("keyward-admin");
        String token = (String) browser.script("return document.querySelector('[name=page-token]').content");
        Visitor ada = new Visitor(node.anonymous(), "keyward-admin=" + session.getValue(), token);
        TestSpace other = node.newSpace();
        ada.get("/spaces/" + other.id() + "/keys").expect(200);
        ada.post("/spaces/" + other.id() + "/keys", "owner=a&name=b").expect(403);
        ada.get("/spaces/_admin/keys").expect(403);
        node.anonymous().as(session.getValue()).get("/v1/spaces").expect(401);

        Matcher link = Pattern.compile("http[^<\"]+/portal/open#[\\w-]+")
                .matcher(ada.post("/spaces/default/owner/portal-link?name=team-7", "")
                        .expect(200)
                        .text());
        assertThat(link.find()).isTrue();
        assertThat(Visitor.opening(node, link.group()).get("/portal").text()).contains("team-7");
    }

    @Test
    void somebodyWithNoGrantIsNotLetIn() {
        browser.open(home + "/").click(BUTTON).expectRefusal(403).follow("I am bo");
        browser.sees(".notice", "bo@example.com", "none of your groups");
        assertThat(browser.driver().manage().getCookieNamed("keyward-admin")).isNull();
    }

    @Test
    void aRefusalByTheProviderAndATokenThatItsKeysDoNotVerifyAreExplained() {
        browser.open(home + "/")
                .click(BUTTON)
                .expectRefusal(401)
                .follow("I am nobody")
                .sees(".notice", "access_denied");
        fault("wrong-key");
        browser.click(BUTTON).expectRefusal(401).follow("I am ada").sees(".notice", "ID token is not valid");
    }

    @Test
    void aKeyStillSignsInWhileTheProviderIsDown() {
        fault("down");
        browser.open(home + "/")
                .click(BUTTON)
                .expectRefusal(503)
                .follow("I am ada")
                .sees(".notice", "cannot be used now");
        browser.type("Admin credential", TestNode.ROOT_KEY).click("Sign in").sees(".account", "Root key");
        browser.follow("Admin keys").sees("main", "No admin keys yet");
    }

    @Test
    void anAnswerCountsOnlyForTheSignInThatThisBrowserBegan() {
        Answer begun = node.anonymous().get("/sign-in/sso").expect(303);
        String state = begun.header("Location").replaceFirst(".*[?&]state=([^&]+).*", "$1");
        Client same = node.anonymous().with("Cookie", begun.header("Set-Cookie").split(";", 2)[0]);
        String callback = "/sign-in/sso/callback?code=made-up&state=";

        assertThat(node.anonymous().get(callback + state).expect(401).text()).contains("begun no sign-in");
        assertThat(same.get(callback + "other").expect(401).text()).contains("does not belong");
        assertThat(same.get(callback + state + "&iss=other").expect(401).text())
                .contains("is not from the identity provider");
        assertThat(same.get(callback + state + "&iss=" + issuer).expect(401).text())
                .contains("invalid_grant");
    }

    @Test
    void aTokenForAnotherNonceIsRefused() {
        browser.open(begin("", "nonce=[^&]+", "nonce=other")).expectRefusal(401).follow("I am ada");
        browser.sees(".notice", "ID token is not valid");
    }

    @Test
    void theWayBackLeadsOnlyToItsOwnPages() {
        browser.open(begin("?next=//localhost/elsewhere", "^", ""))
                .follow("I am ada")
                .sees(".account", "ada@example.com");
        assertThat(browser.driver().getCurrentUrl()).startsWith(home + "/spaces/");
    }

    /** Begins a sign-in for the browser, and gives the provider's address with a change made to it. */
    private String begin(String query, String pattern, String replacement) {
        Answer begun = node.anonymous().get("/sign-in/sso" + query).expect(303);
        String[] cookie = begun.header("Set-Cookie").split("[=;]", 3);
        browser.driver()
                .executeCdpCommand(
                        "Network.setCookie", Map.of("name", cookie[0], "value", cookie[1], "url", home + "/"));
        return begun.header("Location").replaceFirst(pattern, replacement);
    }

    private static void fault(String name) {
        HttpRequest request =
                HttpRequest.newBuilder(URI.create(issuer + "/fault/" + name)).build();
        var unused = node.anonymous()
                .http()
                .sendAsync(request, HttpResponse.BodyHandlers.discarding())
                .join();
    }
}
