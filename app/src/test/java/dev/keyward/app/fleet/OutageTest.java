package dev.keyward.app.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.embedded.EmbeddedBroker;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.codec.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One outage from beginning to end, of a broker that this test has to itself. */
class OutageTest {
    private static final String NEW_KEY = "{'owner': 'ada', 'name': 'during'}";

    private final Path brokerDir = TestBroker.scratchDirectory();
    private final int port = FreePorts.pair();
    private final KafkaSettings kafka = new KafkaSettings("127.0.0.1:" + port, Map.of(), "outage.", 2, null);
    private final List<TestNode> nodes = new CopyOnWriteArrayList<>();
    private EmbeddedBroker broker;
    private TestNode home;
    private TestNode strict;
    private TestSpace space;
    private Answer key;

    @AfterEach
    void stop() {
        nodes.parallelStream().forEach(TestNode::close);
        broker.close();
    }

    @Test
    void checksGoOnUntilTheBoundAndEverythingRecovers() throws Exception {
        broker = startBroker();
        home = launch(TestBroker.scratchDirectory(), "--node-id=home").awaitReady();
        strict = launch(TestBroker.scratchDirectory(), "--roles=verifier", "--node-id=strict", "--max-staleness=3s")
                .awaitReady();
        TestNode gone = launch(TestBroker.scratchDirectory(), "--roles=verifier", "--node-id=gone", "--region=eu")
                .awaitReady();
        space = home.newSpace();
        key = space.create("ada");
        TestSpace crowded = home.newSpace();
        List<Answer> many = FleetTest.inParallel(100, number -> crowded.create("owner-" + number % 7));

        broker.close();
        CompletableFuture<Void> goneUnheard = CompletableFuture.runAsync(gone::close, task -> new Thread(task).start());
        aVerifierAnswersRightlyUntilItsBoundAndThenNotAtAll();
        readsSayThatTheyAreStaleAndWritesThatNothingWasDone();
        assertThat(space.verify(key.secret())).isEqualTo("VALID");
        home.check().get("/readyz").expect(200);
        goneUnheard.get();

        broker = startBroker();
        everythingRecovers();
        aSilentVerifierHoldsBackNoneOfTheSelectedKeys(crowded, many);
        theVerifierThatCouldNotSayGoodbyeIsPendingUntilItIsForgotten();
    }

    private void aVerifierAnswersRightlyUntilItsBoundAndThenNotAtAll() {
        Client gateway = strict.space(space.id())
                .check()
                .with("X-API-Key", key.secret())
                .with("X-Forwarded-Method", "GET")
                .with("X-Forwarded-Uri", "/");
        await().atMost(TestNode.PATIENCE).until(() -> {
            int status = gateway.get("/auth").status();
            assertThat(status).isIn(200, 503);
            return status == 503;
        });
        gateway.post("/verify", "{'key': '" + key.secret() + "'}").expect(503, "UNAVAILABLE");
        gateway.post("/verify", "{'key': 'no key at all'}").expect(503, "UNAVAILABLE");
        assertThat(strict.check().get("/readyz").expect(503).text()).contains("staleness bound");
        strict.check().get("/healthz").expect(200);
    }

    private void readsSayThatTheyAreStaleAndWritesThatNothingWasDone() throws Exception {
        List<Supplier<Answer>> calls = List.of(
                () -> space.admin().get("/keys"),
                () -> home.admin().get("/v1/verifiers"),
                () -> space.admin().post("/keys", NEW_KEY),
                () -> space.admin().delete("/keys/" + key.id()));
        List<Answer> answers =
                FleetTest.inParallel(calls.size(), call -> calls.get(call).get());

        assertThat(answers.subList(0, 2))
                .allSatisfy(read ->
                        assertThat(read.expect(200).header("Keyward-Stale")).isEqualTo("true"));
        assertThat(answers.subList(2, 4)).allSatisfy(write -> write.expect(503, "UNAVAILABLE"));
    }

    private void everythingRecovers() {
        await().atMost(TestNode.PATIENCE).untilAsserted(() -> {
            space.admin().patch("/owners/ada", "{'meta': {'back': true}}").expect(200);
            assertThat(strict.space(space.id()).verify(key.secret())).isEqualTo("VALID");
            strict.check().get("/readyz").expect(200);
            Answer keys = space.admin().get("/keys");
            assertThat(keys.header("Keyward-Stale")).isNull();
            assertThat(keys.each("/status")).containsExactly("active");
        });
    }

    private void aSilentVerifierHoldsBackNoneOfTheSelectedKeys(TestSpace crowded, List<Answer> keys) {
        String ticked = keys.stream().map(one -> "key." + one.id() + "=on").collect(Collectors.joining("&"));
        Answer revoked =
                Visitor.admin(home, TestNode.ROOT_KEY).post("/spaces/" + crowded.id() + "/keys/revoke", ticked);
        assertThat(revoked.expect(200).text()).contains("100 keys revoked", "gone");
        assertThat(keys).allMatch(one -> crowded.verify(one.secret()).equals("REVOKED"));
    }

    private void theVerifierThatCouldNotSayGoodbyeIsPendingUntilItIsForgotten() {
        Answer listed = home.admin().get("/v1/verifiers");
        assertThat(listed.at("/items/0/id") + " " + listed.at("/items/0/status"))
                .isEqualTo("gone silent");

        await().atMost(TestNode.PATIENCE).untilAsserted(() -> {
            Answer revoked = space.admin().delete("/keys/" + key.id()).expect(200);
            assertThat(revoked.at("/propagation/confirmed")).isEqualTo("false");
            assertThat(revoked.json().at("/propagation/pending"))
                    .containsExactly(Json.object()
                            .put("id", "gone")
                            .put("region", "eu")
                            .put("answersUntil", listed.at("/items/0/answersUntil")));
        });

        assertThat(home.admin().delete("/v1/verifiers/gone").expect(200).at("/forgotten"))
                .isEqualTo("1");
        assertThat(space.create("ada").at("/propagation/confirmed")).isEqualTo("true");
    }

    private TestNode launch(Path dataDir, String... flags) {
        TestNode node = TestNode.launch(kafka, dataDir, TestNode.ENVIRONMENT, flags);
        nodes.add(node);
        return node;
    }

    private EmbeddedBroker startBroker() {
        return EmbeddedBroker.start(brokerDir, port);
    }
}
