package dev.keyward.app.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.TestApi;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;

/** What the API gets through the proxy, and what its client gets back. */
class ForwardingTest {
    private final TestNode node = TestNode.shared();

    @Test
    void theApiLearnsWhoCallsAndNeverTheKey() {
        TestSpace space = node.newSpace();
        String key = space.create("ann", "'scopes': ['read']").at("/key");
        try (TestProxy proxy = space.proxy()) {
            assertThat(proxy.get("/orders").statusCode()).isEqualTo(401);
            assertThat(proxy.api().calls()).isEmpty();

            HttpResponse<String> answer = proxy.send(
                    "POST",
                    "/orders/a%2Fb;v=1?q=%26+x",
                    "{\"n\": 1}",
                    "Authorization",
                    "Bearer " + key,
                    "X-API-Key",
                    key,
                    "Referer",
                    "https://app.example/?key=" + key,
                    "X-Auth-Owner",
                    "root",
                    "X_Auth_Owner",
                    "root",
                    "x-auth.plan",
                    "gold",
                    "X-Forwarded-For",
                    "203.0.113.9",
                    "X_Forwarded_Proto",
                    "https",
                    "Forwarded",
                    "for=203.0.113.9");

            assertThat(answer.body()).isEqualTo("{\"call\": 1}");
            TestApi.Call call = proxy.api().lastCall();
            assertThat(call.target()).isEqualTo("/orders/a%2Fb;v=1?q=%26+x");
            assertThat(call.body()).isEqualTo("{\"n\": 1}");
            assertThat(call.header("X-Auth-Owner")).isEqualTo("ann");
            assertThat(call.header("X-Auth-Scopes")).isEqualTo("read");
            assertThat(call.header("X-Forwarded-For")).isEqualTo("127.0.0.1");
            assertThat(call.header("X-Forwarded-Proto")).isEqualTo("http");
            assertThat(call.headers().values().toString()).doesNotContain(key, "root", "gold", "203.0.113.9", "https");
            assertThat(proxy.get("/again", "X-API-Key", key).body()).isEqualTo("{\"call\": 2}");
        }
    }
}
