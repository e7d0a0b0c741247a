package dev.keyward.app.dashboard;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.PercentEncoding;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test the shared browser and node, and fails it on an error in the console. */
abstract class BrowserTestBase {
    static final String SHOP = """
            keyPrefix: shop_
            name: Shop API
            scopes:
              - {name: "orders:read", description: See orders}
              - {name: "orders:write", description: Place orders}
              - {name: "refunds:write", description: Give refunds, adminOnly: true}
            presets:
              Ordering: ["orders:read", "orders:write"]
              Support desk: ["orders:read", "refunds:write"]
            defaultScopes: ["orders:read"]
            gateway:
              routes:
                - {methods: [GET], path: /orders/*, scopes: ["orders:read"]}
                - {methods: [POST], path: /orders, scopes: ["orders:write"]}
            """;

    Browser browser;
    TestNode node;

    @BeforeEach
    final void openBrowser() {
        browser = Browser.fresh();
        node = TestNode.shared();
    }

    @AfterEach
    final void checkConsole() {
        if (browser != null) {
            browser.finish();
        }
    }

    final String url(TestSpace space, String path) {
        return space.node().adminUrl() + "/spaces/" + space.id() + path;
    }

    /** Opens a page of the space with the root key. */
    final Browser asRoot(TestSpace space, String path) {
        return browser.signIn(url(space, path), TestNode.ROOT_KEY);
    }

    static Answer named(TestSpace space, String owner, String name) {
        return space.admin()
                .send(
                        "POST",
                        "/keys",
                        Json.tree(Map.of("owner", owner, "name", name)).toString())
                .expect(201);
    }

    static String portalLink(TestSpace space, String owner) {
        return space.admin()
                .post("/owners/" + PercentEncoding.encodeSegment(owner) + "/portal-link", "")
                .expect(200)
                .at("/url");
    }
}
