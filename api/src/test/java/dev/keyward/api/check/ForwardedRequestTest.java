package dev.keyward.api.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.api.access.PublicUrls;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.verifier.CheckRequest.Forwarded;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardedRequestTest {
    private static final IpRanges TRUSTED = new IpRanges(List.of("10.0.0.0/8", "fd00::/8"));

    @ParameterizedTest
    @CsvSource({"DELETE, /a", "VERSION-CONTROL, /a", "delete,", "Delete,", "'GET, DELETE',", "'',"})
    void onlyAMethodInCapitalsCanMatchARoute(String method, String target) {
        HttpServerExchange exchange = new HttpServerExchange(null).setRequestMethod(new HttpString(method));
        assertThat(ForwardedRequest.fromRequest(exchange, "/a").rawUri()).isEqualTo(target);

        exchange.setRequestMethod(Methods.GET)
                .getRequestHeaders()
                .put(new HttpString("X-Forwarded-Method"), method)
                .put(new HttpString("X-Forwarded-Uri"), "/a");
        assertThat(ForwardedRequest.fromHeaders(exchange).rawUri()).isEqualTo(target);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            203.0.113.10                               | 203.0.113.10
            203.0.113.10, 10.0.0.2                     | 203.0.113.10
            203.0.113.10,10.0.0.2,fd00::1              | 203.0.113.10
            198.51.100.1, 203.0.113.10, 10.0.0.2       | 203.0.113.10
            10.0.0.9, 203.0.113.10                     | 203.0.113.10
            garbage, 203.0.113.10                      | 203.0.113.10
            10.0.0.1, 10.0.0.2                         | 10.0.0.1
            203.0.113.10:4711, 10.0.0.2:80             | 203.0.113.10
            2001:DB8:0::1                              | 2001:db8::1
            [2001:db8::1]:4711, [fd00::1]              | 2001:db8::1
            ::ffff:203.0.113.10, ::ffff:10.0.0.2       | 203.0.113.10
            """)
    void theClientIsTheLastAddressThatIsNoTrustedProxy(String forwardedFor, String client) {
        assertThat(clientOf(forwardedFor)).hasToString(client);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ",",
                "unknown",
                "localhost",
                "203.0.113.10,",
                ", 10.0.0.2",
                "203.0.113.10, unknown, 10.0.0.2",
                "203.0.113.0/24",
                "0313.0.113.10"
            })
    void anUnreadableHopLeavesTheClientUnknown(String forwardedFor) {
        assertThat(clientOf(forwardedFor)).isNull();
    }

    @Test
    void repeatedHeadersAreOneList() {
        assertThat(clientOf("198.51.100.1", "203.0.113.10, 10.0.0.1", "10.0.0.2"))
                .hasToString("203.0.113.10");
    }

    @Test
    void theGatewaysOwnAddressNeverStandsIn() {
        assertThat(clientOf()).isNull();
    }

    @Test
    void readsWhatTheGatewaySays() {
        assertThat(ForwardedRequest.fromHeaders(asked("Method", "POST", "Uri", "/a?b", "Proto", "HTTPS")))
                .isEqualTo(new Forwarded("POST", "/a?b", true));
        assertThat(ForwardedRequest.fromHeaders(asked())).isEqualTo(new Forwarded(null, null, false));
        assertThat(ForwardedRequest.fromHeaders(asked("Uri", "/a"))).isEqualTo(new Forwarded(null, "/a", false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https, https      | true  | true
            HTTPS,wss , https | true  | true
            https, http       | false | true
            http, https       | false | false
            https,            | false | true
            ,https            | false | false
            https https       | false | false
            """)
    void accessNeedsTlsOnEveryHopAndALinkOnTheFirst(String proto, boolean throughout, boolean began) {
        assertThat(ForwardedRequest.fromHeaders(asked("Proto", proto)).https()).isEqualTo(throughout);
        assertThat(ForwardedRequest.fromRequest(asked("Proto", "https", "Proto", proto), "/")
                        .https())
                .isEqualTo(throughout);
        assertThat(new PublicUrls(false, 1, null, null, false)
                        .admin(Map.of("Host", "h", "X-Forwarded-Proto", proto)::get))
                .isEqualTo(began ? "https://h" : "http://h");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://api.example/a/b?c=/d | /a/b?c=/d | true
            HTTP://[::1]:80//a           | //a       | false
            http:///a                    | /a        | false
            http://api.example?x=/open   |           | false
            http://api.example#/open     |           | false
            https://api.example          |           | true
            /a?next=https://b/c          |           | false
            """)
    void ingressNginxIsBelievedOnlyInTheHeadersThatItSets(String url, String target, boolean https) {
        HttpServerExchange exchange = asked("Method", "GET", "Uri", "/open", "Proto", "https");
        assertThat(ForwardedRequest.fromOriginal(exchange)).isEqualTo(new Forwarded(null, null, false));

        exchange.getRequestHeaders()
                .add(new HttpString("X-Original-Method"), "DELETE")
                .add(new HttpString("X-Original-URL"), url);
        assertThat(ForwardedRequest.fromOriginal(exchange)).isEqualTo(new Forwarded("DELETE", target, https));

        exchange.getRequestHeaders().add(new HttpString("X-Original-URL"), "https://api.example/open");
        assertThat(ForwardedRequest.fromOriginal(exchange).rawUri()).isNull();
    }

    @Test
    void whatIsSaidTwiceOpensNothing() {
        assertThat(ForwardedRequest.fromHeaders(asked("Uri", "/a", "Uri", "/b")).rawUri())
                .isNull();
        assertThat(ForwardedRequest.fromHeaders(asked("Method", "GET", "Method", "POST", "Uri", "/a"))
                        .rawUri())
                .isNull();
        assertThat(ForwardedRequest.fromHeaders(asked("Proto", "https", "Proto", "http"))
                        .https())
                .isFalse();
        assertThat(ForwardedRequest.fromHeaders(asked("Proto", "https, http")).https())
                .isFalse();
    }

    @Test
    void envoysQuestionIgnoresHeadersForMethodAndPath() {
        assertThat(ForwardedRequest.fromRequest(asked("Method", "GET", "Uri", "/open"), "/closed"))
                .isEqualTo(new Forwarded("PUT", "/closed", false));
    }

    private static IpAddress clientOf(String... forwardedFor) {
        return ForwardedRequest.client(new HeaderMap().addAll(Headers.X_FORWARDED_FOR, List.of(forwardedFor)), TRUSTED);
    }

    private static HttpServerExchange asked(String... forwarded) {
        HttpServerExchange exchange = new HttpServerExchange(null).setRequestMethod(Methods.PUT);
        for (int i = 0; i < forwarded.length; i += 2) {
            exchange.getRequestHeaders().add(new HttpString("X-Forwarded-" + forwarded[i]), forwarded[i + 1]);
        }
        return exchange;
    }
}
