package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pages under a {@code --public-url} that has a path. */
class BasePathTest {
    private static final String BASE = "/tools/keyward";
    private static final Pattern ADDRESS = Pattern.compile("\\s(href|src|action|hx-[a-z]+|data-[a-z-]+)=\"(/[^\"]*)\"");

    private static TestNode node;
    private static TestSpace space;

    @BeforeAll
    static void start() {
        int port = FreePorts.pair();
        node = TestNode.start(
                TestBroker.newInstallation(),
                "--admin-port=" + port,
                "--public-url=http://127.0.0.1:" + port + BASE + "/");
        space = node.newSpace(BrowserTestBase.SHOP);
        BrowserTestBase.named(space, "ada", "Laptop");
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void nothingThatAnAdministratorCanReachLeavesThePath() {
        Answer entrance = Visitor.signIn(node.anonymous(), TestNode.ROOT_KEY);
        assertThat(entrance.header("Set-Cookie")).contains("; Path=" + BASE + ";");
        Visitor admin = Visitor.after(node, entrance, BASE + "/reference");

        assertThat(crawl(admin, BASE))
                .contains(BASE + "/fleet", BASE + "/spaces/" + space.id() + "/audit")
                .anyMatch(path -> path.contains("/keys/key_"))
                .anyMatch(path -> path.endsWith("/editor.js"));
        assertThat(admin.post(BASE + "/spaces/" + space.id() + "/keys/search", "q=Lap")
                        .header("HX-Redirect"))
                .startsWith(BASE + "/spaces/");
        assertThat(addressesIn(admin.get(BASE + "/nowhere").expect(404))).contains(BASE + "/");
        Answer exit = admin.post(BASE + "/sign-out", "");
        assertThat(exit.header("HX-Redirect")).isEqualTo(BASE + "/");
        assertThat(exit.header("Set-Cookie")).contains("; Path=" + BASE + ";");
    }

    @Test
    void nothingOnTheKeyPageLeavesThePath() {
        String link = BrowserTestBase.portalLink(space, "ada");
        assertThat(link).startsWith(node.adminUrl() + BASE + "/portal/open#");
        Answer entrance = Visitor.redeem(node.anonymous(), link);
        assertThat(entrance.header("Set-Cookie")).contains("; Path=" + BASE + "/portal;");
        Visitor owner = Visitor.after(node, entrance, BASE + "/portal");

        assertThat(crawl(owner, BASE + "/portal/open")).contains(BASE + "/portal");
        assertThat(owner.post(BASE + "/portal/sign-out", "").header("HX-Redirect"))
                .isEqualTo(BASE + "/portal/closed");
    }

    @Test
    void aGatewayMayTakeThePathOffOrLeaveIt() {
        Visitor admin = Visitor.admin(node, TestNode.ROOT_KEY);
        for (String path : List.of("", BASE)) {
            assertThat(addressesIn(admin.get(path + "/fleet").expect(200))).contains(BASE + "/sign-out");
            assertThat(node.anonymous().get(path + "/openapi.json").at("/servers/0/url"))
                    .isEqualTo(BASE);
        }
        admin.get(BASE + "x/fleet").expect(404);
    }

    @Test
    void aBrowserStaysUnderThePathEvenIfItStartsOutside() {
        Browser browser = Browser.fresh().open(node.adminUrl() + "/");
        browser.eventually(() -> assertThat(browser.driver().getCurrentUrl()).endsWith(BASE + "/"));
        browser.type("Admin credential", TestNode.ROOT_KEY).click("Sign in").sees("#rows", "Laptop");

        browser.open(BrowserTestBase.portalLink(space, "grace"))
                .click("Create key")
                .type("Name", "Phone")
                .click("Create key")
                .sees("#secret", "shop_")
                .click("Done")
                .sees("#rows", "Phone");
        assertThat(browser.driver().getCurrentUrl()).endsWith(BASE + "/portal");
        browser.finish();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/spaces", "/api/keys", "/a/../b", "//a", "/a;b", "/a?b", "/a%2Fb"})
    void anUnclearPathIsRefused(String path) {
        assertThatThrownBy(() -> TestNode.start(node.kafka(), "--public-url=https://example.com" + path))
                .hasMessageContaining("--public-url");
    }

    /** Follows every link, asset and redirect, and returns the paths that it saw. */
    private static Set<String> crawl(Visitor visitor, String first) {
        Set<String> seen = new HashSet<>(List.of(first));
        Deque<String> waiting = new ArrayDeque<>(List.of(first));
        while (!waiting.isEmpty()) {
            String address = waiting.remove();
            Answer page = visitor.get(address);
            assertThat(page.status()).as(address).isIn(200, 303);
            if (address.contains("/assets/") || address.endsWith(".json")) {
                continue;
            }
            for (String next : addressesIn(page)) {
                // One query for each path will do. A form's address is not for following.
                boolean followed = page.status() == 303
                        || page.text().contains("href=\"" + next + "\"")
                        || page.text().contains("src=\"" + next + "\"");
                if (followed && seen.add(next.split("[?#]", 2)[0])) {
                    waiting.add(next.replace("&amp;", "&").split("#", 2)[0]);
                }
            }
        }
        return seen;
    }

    /** Fails on one that lacks the path, or has it twice. */
    private static Set<String> addressesIn(Answer page) {
        Set<String> addresses = new HashSet<>();
        if (page.status() == 303) {
            addresses.add(page.header("Location"));
        }
        for (Matcher found = ADDRESS.matcher(page.text()); found.find(); ) {
            addresses.add(found.group(2));
        }
        assertThat(addresses)
                .allSatisfy(
                        address -> assertThat(address).startsWith(BASE + "/").doesNotStartWith(BASE + BASE));
        return addresses;
    }
}
