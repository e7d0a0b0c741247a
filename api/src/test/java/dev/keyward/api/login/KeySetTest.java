package dev.keyward.api.login;

import static dev.keyward.api.login.Tokens.claims;
import static dev.keyward.api.login.Tokens.signed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.OctetSequenceKeyGenerator;
import dev.keyward.api.http.Listener;
import dev.keyward.api.http.Pems;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.spaces.Space;
import io.undertow.util.Headers;
import java.security.KeyPair;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Logins against an issuer on loopback, with a clock that the test moves. */
class KeySetTest {
    private final AtomicLong nanos = new AtomicLong();
    private final AtomicInteger fetches = new AtomicInteger();
    private final Logins logins = new Logins(Map.of(), () -> Tokens.NOW, nanos::get);
    private volatile String published = "";
    private volatile int status = 200;
    private final Listener issuer = Listener.open("127.0.0.1", 0, null, exchange -> {
        fetches.incrementAndGet();
        exchange.getResponseHeaders().put(Headers.LOCATION, "/moved");
        exchange.setStatusCode(exchange.getRequestURI().equals("/moved") ? 200 : status)
                .getResponseSender()
                .send(published);
    });
    private final String url = "http://127.0.0.1:" + issuer.port() + "/jwks.json";
    private final Space space = Tokens.space(Map.of("jwksUrl", url));

    /** Fetches on the test's own thread, so that what did not happen can be asserted. */
    private final RemoteKeySet keySet =
            new RemoteKeySet(url, new ProxyVariables(Map.of()), onlyOn(Thread.currentThread()), nanos::get);

    @AfterEach
    void close() {
        logins.close();
        issuer.close();
    }

    @Test
    void beforeTheFirstFetchATokenMeetsAnOutageNotARefusal() throws Exception {
        ECKey key = key("a");
        String token = tokenBy(key);
        status = 500;
        assertThat(logins.check(space, token)).isInstanceOfSatisfying(LoginOutcome.Refused.class, refused -> {
            assertThat(refused.cause()).isEqualTo(LoginOutcome.Cause.OUTAGE);
            assertThat(refused.message()).contains("login.jwksUrl");
        });

        publish(key);
        status = 200;
        passTimeUntil(RemoteKeySet.PAUSE, () -> verify(space, token).isPresent());
    }

    @Test
    void aNewKeyIsFetchedWhenItsFirstTokenComesAndAWithdrawnOneStopsWorking() throws Exception {
        ECKey old = key("old");
        ECKey next = key("next");
        String byOld = tokenBy(old);
        String byNext = tokenBy(next);
        publish(old);
        passTimeUntil(Duration.ZERO, () -> verify(space, byOld).isPresent());
        assertThat(verify(space, byNext)).isEmpty();

        publish(old, next);
        nanos.addAndGet(RemoteKeySet.PAUSE.toNanos());
        passTimeUntil(Duration.ZERO, () -> verify(space, byNext).isPresent());
        assertThat(verify(space, byOld)).isPresent();

        publish(next);
        nanos.addAndGet(RemoteKeySet.REFRESH.toNanos());
        passTimeUntil(Duration.ZERO, () -> verify(space, byOld).isEmpty());
        assertThat(verify(space, byNext)).isPresent();
    }

    @Test
    void secretsAndEncryptionKeysInASetVerifyNothing() throws Exception {
        OctetSequenceKey secret = new OctetSequenceKeyGenerator(256).generate();
        ECKey encrypting =
                new ECKeyGenerator(Curve.P_256).keyUse(KeyUse.ENCRYPTION).generate();
        ECKey signing = key("a");
        String valid = tokenBy(signing);
        publish(secret, encrypting, signing);
        passTimeUntil(Duration.ZERO, () -> verify(space, valid).isPresent());

        assertThat(verify(space, tokenBy(encrypting))).isEmpty();
        assertThat(verify(space, signed(new JWSHeader(JWSAlgorithm.HS256), claims(), new MACSigner(secret))))
                .isEmpty();
    }

    @Test
    void unknownKeysCauseOneFetchInEachPause() throws Exception {
        publish(key("a"));
        for (int pause = 1; pause <= 2; pause++) {
            for (int i = 0; i < 100; i++) {
                keySet.refreshSoon();
            }
            assertThat(fetches).hasValue(pause);
            nanos.addAndGet(RemoteKeySet.PAUSE.toNanos());
        }
    }

    @Test
    void keysOutliveTheIssuersOutageForADay() throws Exception {
        publish(key("a"));
        keySet.refreshIfDue();
        published = "<html>Back soon</html>";

        nanos.addAndGet(RemoteKeySet.MAX_AGE.toNanos() - 1);
        keySet.refreshIfDue();
        assertThat(fetches).hasValue(2);
        assertThat(keySet.keys()).hasSize(1);

        nanos.incrementAndGet();
        assertThat(keySet.keys()).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'kty': 'AKP', 'alg': 'ML-DSA-44', 'pub': 'AA'}",
                "{'kty': 'RSA', 'n': 7, 'e': 'AQAB'}",
                "{'kty': 'RSA', 'n': '', 'e': ''}",
                "{'kty': 'EC', 'crv': 'P-256', 'x': 'AA', 'y': 'AA'}",
                "{'kty': 'EC', 'crv': 'brainpoolP256r1', 'x': 'AA', 'y': 'AA'}",
                "{'kty': 'OKP', 'crv': 'Ed25519', 'x': 'AA'}",
                "{'kty': 'RSA', 'n': 'AQAB', 'e': 'AQAB', 'x5c': ['no certificate'], 'key_ops': ['fly']}",
                "{'kid': 'a'}",
                "null",
                "'text'",
                "[]"
            })
    void anEntryThatCannotBeUsedCostsNoOther(String entry) throws Exception {
        String bad = entry.replace('\'', '"');
        published = "{\"keys\": [" + bad + ", " + key("a").toPublicJWK() + ", " + bad + "]}";
        keySet.refreshIfDue();

        assertThat(keySet.keys()).extracting(SigningKey::id).containsExactly("a");
    }

    @Test
    void aMapFromKeyIdToPemIsAKeySet() throws Exception {
        ECKey certified = key("certified");
        ECKey bare = key("keys");
        KeyPair pair = certified.toKeyPair();
        published = Json.tree(Map.of(
                        "certified",
                        Pems.text(Pems.certificate("id", pair, "id", pair)),
                        "keys",
                        Pems.text(bare.toPublicKey()),
                        "broken",
                        "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n",
                        "count",
                        2))
                .toString();
        String token = tokenBy(certified);
        passTimeUntil(Duration.ZERO, () -> verify(space, token).isPresent());

        assertThat(verify(space, tokenBy(bare))).isPresent();
        assertThat(verify(space, tokenBy(key("certified")))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"error\": \"busy\"}", "{\"keys\": null}", "[]", "null", ""})
    void anAnswerThatIsNoKeySetWithdrawsNoKey(String answer) throws Exception {
        publish(key("a"));
        keySet.refreshIfDue();
        published = answer;
        keySet.refreshSoon();

        assertThat(fetches).hasValue(2);
        assertThat(keySet.keys()).hasSize(1);
    }

    @Test
    void tokensStopWaitingForAPauseWhileFetchesFindNothingNew() throws Exception {
        publish(key("a"));
        keySet.refreshIfDue();
        for (int fetch = 1; fetch <= RemoteKeySet.MAX_FETCHES_IN_VAIN; fetch++) {
            assertThat(awaitedAfter(RemoteKeySet.PAUSE)).isDone();
            assertThat(awaitedAfter(Duration.ofNanos(1)) != null).isEqualTo(fetch < RemoteKeySet.MAX_FETCHES_IN_VAIN);
            assertThat(fetches).hasValue(1 + fetch);
        }

        assertThat(awaitedAfter(RemoteKeySet.CALM)).isDone();
        assertThat(awaitedAfter(Duration.ofNanos(1))).isNotDone();
    }

    @Test
    void noTokenWaitsForAnIssuerThatIsDown() {
        status = 500;
        keySet.refreshIfDue();

        assertThat(awaitedAfter(RemoteKeySet.PAUSE)).isNull();
        assertThat(awaitedAfter(Duration.ofNanos(1))).isNull();
    }

    @Test
    void aRedirectIsNotFollowed() throws Exception {
        publish(key("a"));
        status = 302;
        keySet.refreshIfDue();

        assertThat(fetches).hasValue(1);
        assertThat(keySet.keys()).isNull();
    }

    /** Drops what a timer hands in: it goes by the real clock. */
    private static Executor onlyOn(Thread test) {
        return task -> {
            if (Thread.currentThread().equals(test)) {
                task.run();
            }
        };
    }

    private void passTimeUntil(Duration step, Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            nanos.addAndGet(step.toNanos());
            logins.refresh(List.of(space));
            return condition.call();
        });
    }

    private CompletableFuture<?> awaitedAfter(Duration time) {
        return keySet.awaitedSince(nanos.addAndGet(time.toNanos()), keySet.keys());
    }

    private void publish(JWK... keys) {
        published = new JWKSet(Stream.of(keys)
                        .map(key -> key instanceof ECKey ? key.toPublicJWK() : key)
                        .toList())
                .toString(false);
    }

    static ECKey key(String id) throws JOSEException {
        return new ECKeyGenerator(Curve.P_256).keyID(id).generate();
    }

    static String tokenBy(ECKey key) throws JOSEException {
        return signed(
                new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(key.getKeyID()).build(),
                claims(),
                new ECDSASigner(key));
    }

    private Optional<Logins.Login> verify(Space in, String token) {
        return logins.check(in, token) instanceof Logins.Login login ? Optional.of(login) : Optional.empty();
    }
}
