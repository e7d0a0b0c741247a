package dev.keyward.api.login;

import static dev.keyward.api.login.KeySetTest.key;
import static dev.keyward.api.login.KeySetTest.tokenBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import dev.keyward.api.http.Listener;
import dev.keyward.schemas.spaces.Space;
import io.undertow.server.HttpServerExchange;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Requests to a port that wait for an issuer on loopback, whose answers the test can hold back. */
@Timeout(120)
class SigningKeyWaitsTest {
    private static final int PLACES = 8;
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Logins logins = new Logins(Map.of(), () -> Tokens.NOW, System::nanoTime);
    private final AtomicInteger fetches = new AtomicInteger();
    private final AtomicInteger arrivals = new AtomicInteger();
    private volatile SigningKeyWaits waits = new SigningKeyWaits(logins, Duration.ofMinutes(1), PLACES);
    private volatile CompletableFuture<Void> mayAnswer = CompletableFuture.completedFuture(null);
    private volatile JWKSet published = new JWKSet();
    private final Listener issuer = Listener.open("127.0.0.1", 0, null, exchange -> {
        String document = published.toString();
        fetches.incrementAndGet();
        exchange.dispatch(() -> {
            mayAnswer.join();
            exchange.getResponseSender().send(document);
        });
    });
    private final Space space = Tokens.space(Map.of("jwksUrl", "http://127.0.0.1:" + issuer.port()));
    private final Listener port = Listener.open("127.0.0.1", 0, null, this::judge);

    @AfterEach
    void close() {
        mayAnswer.complete(null);
        port.close();
        issuer.close();
        logins.close();
    }

    @Test
    void aCrowdSharesOneFetchAndThoseWithoutAPlaceAreAnsweredAtOnce() throws Exception {
        ECKey key = key("a");
        String token = tokenBy(key);
        published = new JWKSet(key);
        mayAnswer = new CompletableFuture<>();

        List<CompletableFuture<String>> answers =
                Stream.generate(() -> ask(token)).limit(PLACES + 3).toList();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> answers.stream().filter(CompletableFuture::isDone).count() == 3);
        mayAnswer.complete(null);

        assertThat(answers)
                .map(CompletableFuture::join)
                .filteredOn("valid"::equals)
                .hasSize(PLACES);
        assertThat(fetches).hasValue(1);
    }

    @Test
    void aKeyThatTheFetchUnderWayMissesComesWithTheNext() throws Exception {
        ECKey old = key("same");
        ECKey next = key("same");
        String byNext = tokenBy(next);
        published = new JWKSet(old);
        mayAnswer = new CompletableFuture<>();
        CompletableFuture<String> first = ask(tokenBy(old));
        await().atMost(Duration.ofMinutes(1)).until(() -> fetches.get() == 1);

        published = new JWKSet(List.of(old, next));
        CompletableFuture<String> second = ask(byNext);
        await().atMost(Duration.ofMinutes(1)).until(() -> arrivals.get() == 2);
        mayAnswer.complete(null);

        assertThat(first.get()).isEqualTo("valid");
        assertThat(second.get()).isEqualTo("valid");
        assertThat(fetches).hasValue(2);
    }

    @Test
    void aForgedTokenWaitsForOneFetch() throws Exception {
        published = new JWKSet(key("a"));

        assertThat(ask(tokenBy(key("forged"))).get()).isEqualTo("SIGNATURE");
        assertThat(fetches).hasValue(1);
    }

    @Test
    void theWaitEndsThoughTheIssuerHangs() throws Exception {
        waits = new SigningKeyWaits(logins, Duration.ofMillis(50), 1);
        mayAnswer = new CompletableFuture<>();

        assertThat(ask(tokenBy(key("a"))).get()).isEqualTo("OUTAGE");
    }

    private void judge(HttpServerExchange exchange) {
        String token = exchange.getQueryString();
        waits.hold(
                exchange,
                List.of(space),
                token,
                () -> exchange.getResponseSender()
                        .send(
                                logins.peek(space, token) instanceof LoginOutcome.Refused refused
                                        ? refused.cause().name()
                                        : "valid"));
        arrivals.incrementAndGet();
    }

    private CompletableFuture<String> ask(String token) {
        URI url = URI.create("http://127.0.0.1:" + port.port() + "/?" + token);
        return CLIENT.sendAsync(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(HttpResponse::body);
    }
}
