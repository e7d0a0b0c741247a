package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;

/** A browser sends the pages' cookies to every port of their host. */
class SessionsAndTheProxyTest {
    @Test
    void theApiGetsItsOwnCookiesAndNoSession() {
        TestNode node = TestNode.shared();
        TestSpace space = node.newSpace();
        String key = space.create("ann").secret();
        String admin = Visitor.admin(node, TestNode.ROOT_KEY).cookie();
        String owner = Visitor.owner(space, "ann").cookie();
        try (TestProxy proxy = space.proxy()) {
            var unused = proxy.get("/", "X-API-Key", key, "Cookie", admin + "; a=1; " + owner + "; keyward-theme=2");
            assertThat(proxy.api().lastCall().header("Cookie")).isEqualTo("a=1; keyward-theme=2");
            assertThat(proxy.get("/", "X-API-Key", key, "Cookie", admin).statusCode())
                    .isBetween(200, 299);
            assertThat(proxy.api().lastCall().headers().keySet()).noneMatch("Cookie"::equalsIgnoreCase);
        }
    }
}
