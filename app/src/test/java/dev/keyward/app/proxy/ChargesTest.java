package dev.keyward.app.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.TestApi;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import dev.keyward.app.testing.TestSpace;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Credits behind the proxy. */
class ChargesTest {
    private static final String CREDITS = "/owners/ann/credits";

    private final TestSpace space =
            TestNode.shared().newSpace("{keyPrefix: kw_, gateway: {idempotency: {onChangedBody: refuse}}}");
    private final String key = space.create("ann").secret();

    @Test
    void theApiChargesInAHeaderThatTheClientNeitherSeesNorSets() {
        space.admin().post(CREDITS, "{'add': 10}").expect(200);
        try (TestProxy proxy = space.proxy()) {
            proxy.api().answerWith((call, exchange) -> {
                exchange.getResponseHeaders().add("Keyward-Cost", call.target().substring(1));
                TestApi.send(exchange, 200, "{}");
            });

            assertThat(Stream.of("/-5", "/1.5", "/99999999999999999999", "/4", "/30", "/0")
                            .map(cost -> proxy.get(cost, "X-API-Key", key, "Keyward-Cost", "0"))
                            .toList())
                    .noneMatch(answer ->
                            answer.headers().firstValue("Keyward-Cost").isPresent())
                    .map(ChargesTest::statusAndCredits)
                    .containsExactly("200 9", "200 8", "200 7", "200 2", "200 -29", "402 -29");
        }
    }

    @Test
    void aReplayIsFreeEvenWithNothingLeftAndARefusedWriteCanBeRetried() {
        try (TestProxy proxy = space.proxy()) {
            await().atMost(TestNode.PATIENCE)
                    .until(() -> post(proxy, "until the topic is there").equals("200 none"));
            space.admin().post(CREDITS, "{'add': 3}").expect(200);
            proxy.api().answerWith((call, exchange) -> {
                exchange.getResponseHeaders().add("Keyward-Cost", "2");
                TestApi.send(exchange, 201, "{}");
            });

            assertThat(List.of(post(proxy, "first"), post(proxy, "first"), post(proxy, "second")))
                    .containsExactly("201 0", "201 0", "402 0");
            space.admin().post(CREDITS, "{'add': 10}").expect(200);
            assertThat(List.of(post(proxy, "second"), post(proxy, "second"))).containsExactly("201 7", "201 7");
            assertThat(proxy.api().calls()).hasSize(3);
        }
    }

    private String post(TestProxy proxy, String id) {
        return statusAndCredits(proxy.send("POST", "/orders", "{}", "X-API-Key", key, "Idempotency-Key", id));
    }

    private static String statusAndCredits(HttpResponse<String> answer) {
        return answer.statusCode() + " "
                + answer.headers().firstValue("X-Credits-Remaining").orElse("none");
    }
}
