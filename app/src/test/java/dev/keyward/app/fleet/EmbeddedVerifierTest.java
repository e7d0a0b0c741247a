package dev.keyward.app.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.verifier.library.EmbeddedVerifier;
import dev.keyward.verifier.library.UnavailableException;
import dev.keyward.verifier.library.Verdict;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The verifier as a library. */
class EmbeddedVerifierTest {
    @Test
    void isAFullMemberOfTheFleet(@TempDir Path directory) throws InterruptedException {
        TestSpace space = TestNode.shared().newSpace();
        KafkaSettings kafka = space.node().kafka();
        Answer key = space.create(
                "ada",
                "'scopes': ['a']",
                "'meta': {'plan': 'gold'}",
                "'allowedIps': ['203.0.113.0/24']",
                "'limits': [{'limit': 1000, 'windowSeconds': 2678400}]");
        EmbeddedVerifier.Builder builder = EmbeddedVerifier.builder(kafka.bootstrapServers(), "orders-1", directory)
                .topicPrefix(kafka.topicPrefix())
                .region("eu")
                .cacheMib(8);
        EmbeddedVerifier keys = builder.start();
        try (keys) {
            keys.awaitReady(TestNode.PATIENCE);
            assertThat(space.node().admin().get("/v1/verifiers").each("/id")).contains("orders-1");

            Verdict valid = keys.verify(space.id(), key.secret(), List.of("a"), "203.0.113.7", 10);
            assertThat(List.of(valid.keyId(), valid.owner(), valid.name(), valid.metaJson()).stream()
                            .flatMap(Optional::stream))
                    .containsExactly(key.id(), "ada", "test", "{\"plan\":\"gold\"}");
            assertThat(valid.scopes()).containsExactly("a");
            assertThat(valid.rateLimit().orElseThrow().remaining()).isEqualTo(990);

            String everything = space.create("bob", "'scopes': ['*']").secret();
            space.admin().patch("/owners/bob", "{'deniedScopes': ['pay']}").expect(200);
            assertThat(keys.verify(space.id(), everything).deniedScopes()).containsExactly("pay");
            assertThat(valid.deniedScopes()).isEmpty();

            Verdict lacking = keys.verify(space.id(), key.secret(), List.of("x", "a", "y"), "203.0.113.7", 1);
            assertThat(lacking.missingScopes()).containsExactly("x", "y");
            assertThat(lacking.message()).contains("lacks the scope 'x'");
            assertThat(valid.retryAfter()).isEmpty();
            assertThat(keys.verify(space.id(), key.secret(), List.of(), "203.0.113.7", 5000)
                            .retryAfter())
                    .isPresent();

            TestSpace issuing = OAuth.space("keyPrefix: kw_\ntokens: {audience: api}");
            Answer buyer = issuing.create("eve", "'scopes': ['a']");
            String token = OAuth.token(issuing, buyer);
            assertThat(keys.verify(issuing.id(), token, "a").keyId()).contains(buyer.id());
            assertThat(keys.verify(issuing.id(), token, "a").code()).isEqualTo(CheckCode.VALID);
            issuing.admin().delete("/keys/" + buyer.id()).expect(200);
            assertThat(keys.verify(issuing.id(), token).code()).isEqualTo(CheckCode.REVOKED);

            Verdict refused = keys.verify(space.id(), key.secret());
            assertThat(refused.code()).isEqualTo(CheckCode.IP_NOT_ALLOWED);
            assertThat(refused.metaJson()).isEmpty();
            assertThat(keys.verify(space.id(), null).code()).isEqualTo(CheckCode.MISSING_KEY);
            assertThatThrownBy(() -> keys.verify("nowhere", key.secret())).isInstanceOf(NoSuchElementException.class);
            assertThatThrownBy(builder::start)
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageContaining("in use");

            assertThat(space.admin().delete("/keys/" + key.id()).at("/propagation/confirmed"))
                    .isEqualTo("true");
            assertThat(keys.verify(space.id(), key.secret()).code()).isEqualTo(CheckCode.REVOKED);
        }
        assertThatThrownBy(() -> keys.verify(space.id(), key.secret())).isInstanceOf(UnavailableException.class);
        assertThat(space.node().admin().get("/v1/verifiers").each("/id")).doesNotContain("orders-1");
        await().atMost(TestNode.PATIENCE)
                .until(() -> space.admin().get("/keys/" + key.id()).json().hasNonNull("lastUsedAt"));
    }
}
