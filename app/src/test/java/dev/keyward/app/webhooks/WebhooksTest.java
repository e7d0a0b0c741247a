package dev.keyward.app.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.Run;
import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Webhooks through the API, the command line and the pages, with receivers on loopback. */
class WebhooksTest {
    private static TestNode node;

    private final TestSpace space = node.newSpace();
    private final Client admin = space.admin();
    private final Receiver receiver = new Receiver();

    WebhooksTest() throws IOException {}

    @BeforeAll
    static void start() {
        node = TestNode.start(TestBroker.newInstallation(), "--webhook-allow=127.0.0.1");
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @AfterEach
    void stopReceiver() {
        admin.get("/webhooks")
                .each("/id")
                .forEach(id -> admin.delete("/webhooks/" + id).expect(200));
        receiver.close();
    }

    @Test
    void eachEventFromItsCreationOnArrivesSignedAndAsTheApiShowsIt() {
        String earlier = space.create("ada").id();
        Answer webhook =
                admin.post("/webhooks", "{'url': '" + receiver.url() + "'}").expect(201);
        String key = space.create("Дима").id();

        Receiver.Delivery delivery = receiver.awaitSubject(key);
        receiver.awaitSubject(webhook.id());

        assertThat(receiver.subjects()).doesNotContain(earlier);
        assertThat(admin.get("/events").json().path("items"))
                .containsAll(
                        receiver.taken.stream().map(Receiver.Delivery::event).toList());
        assertThat(delivery.headers().firstValue("webhook-id"))
                .contains(delivery.event().path("id").asText());
        assertThat(delivery.isSignedWith(webhook.at("/secret"))).isTrue();
        assertThat(admin.get("/events").text() + admin.get("/webhooks").text())
                .doesNotContain("whsec_", "sealedSecret");
    }

    @Test
    void aFailingReceiverLosesNothingAndAHangingOneDelaysNoOther() throws IOException {
        try (Receiver hanging = new Receiver();
                Receiver healthy = new Receiver()) {
            hanging.status = Receiver.HANG;
            receiver.status = 500;
            hanging.subscribe(space);
            healthy.subscribe(space);
            String path = "/webhooks/" + receiver.subscribe(space).id();
            List<String> keys =
                    Stream.generate(() -> space.create("ada").id()).limit(4).toList();

            healthy.awaitSubject(keys.get(3));
            Answer failing = awaitState(path, "/state/status", "failing");
            assertThat(failing.at("/state/pendingEvents")).isEqualTo("4");
            assertThat(failing.at("/state/lastFailure/answer")).isEqualTo("<b>no</b>");
            assertThat(node.anonymous().get("/metrics").text())
                    .contains(
                            "keyward_webhooks{status=\"failing\"}",
                            "keyward_webhook_lag_seconds{space=\"" + space.id());
            receiver.status = 200;

            awaitState(path, "/state/pendingEvents", "0");
            assertThat(receiver.subjects()).isEqualTo(keys).isEqualTo(healthy.subjects());
            assertThat(admin.get(path + "/deliveries").each("/status"))
                    .startsWith("200")
                    .endsWith("500");
        }
    }

    @Test
    void goneSwitchesItOffAndAReplayStartsFromItsTime() {
        space.create("ada");
        Answer earlier = space.create("ada");
        receiver.status = 410;
        String path = "/webhooks/" + receiver.subscribe(space).id();
        String missed = space.create("ada").id();

        assertThat(awaitState(path, "/state/status", "disabled").at("/disabledReason"))
                .contains("410");
        receiver.status = 200;
        admin.post(path + "/replay", "{'from': '" + earlier.at("/createdAt") + "'}")
                .expect(200);

        receiver.awaitSubject(missed);
        assertThat(receiver.subjects()).containsExactly(earlier.id(), missed);
    }

    @Test
    void afterARotationBothSecretsSign() {
        Answer webhook = receiver.subscribe(space);
        Client once = admin.with("Idempotency-Key", "rotate");
        String next = once.post("/webhooks/" + webhook.id() + "/rotate", "")
                .expect(200)
                .at("/secret");

        Receiver.Delivery delivery = receiver.awaitSubject(space.create("ada").id());

        assertThat(once.post("/webhooks/" + webhook.id() + "/rotate", "").at("/secret"))
                .isEqualTo(next);
        assertThat(List.of(webhook.at("/secret"), next)).doesNotHaveDuplicates().allMatch(delivery::isSignedWith);
    }

    @Test
    void badInputIsRefusedWithItsField() {
        for (String url :
                List.of("ftp://127.0.0.1/", "http://127.0.0.2/", "https://[::1]/", "http://a:b@127.0.0.1/", "no url")) {
            assertThat(admin.post("/webhooks", "{'url': '" + url + "'}")
                            .expect(400)
                            .text())
                    .contains("url");
        }
        admin.post("/webhooks", "{'url': '" + receiver.url() + "', 'types': ['nothing']}")
                .expect(400);
        admin.delete("/webhooks/wh_" + "a".repeat(20)).expect(404);
        String path = "/webhooks/" + receiver.subscribe(space).id();
        admin.patch(path, "{'url': 'http://127.0.0.2/'}").expect(400);
        admin.post(path + "/replay", "{'from': '2999-01-01'}").expect(400);
        admin.with("If-Match", "\"999\"").delete(path).expect(412);
        node.space("default").admin().get(path).expect(404);
    }

    @Test
    void theCommandLineDoesItAll() {
        String id = cli("create", receiver.url(), "--types=key.revoked", "--json")
                .succeeded()
                .json()
                .path("id")
                .asText();

        assertThat(cli("rotate", id).succeeded().out()).contains("shown only this once", "whsec_");
        assertThat(cli("test", id).succeeded().out()).contains("answered 200");
        assertThat(cli("deliveries", id).succeeded().out()).contains("dev.keyward.webhook.test");
        cli("update", id, "--types=all", "--description=Billing").succeeded();
        cli("disable", id).succeeded();
        assertThat(cli("list").succeeded().out()).contains(id, "disabled", "Billing");
        cli("replay", id, "--from=1h").succeeded();
        receiver.awaitSubject(space.id());
        receiver.status = 503;
        assertThat(cli("test", id).exitCode()).isOne();
        cli("delete", id).succeeded();
        assertThat(cli("get", id).failedWith(1)).contains("no such webhook");
    }

    @Test
    void thePagesDoItAllAndShowAnAnswerAsText() {
        Visitor visitor = Visitor.admin(node, TestNode.ROOT_KEY);
        String all = "/spaces/" + space.id() + "/webhooks";
        String settings = "url=" + receiver.url() + "&type.key.revoked=on";
        assertThat(visitor.post(all, "once=1&" + settings).expect(200).text()).contains("whsec_");
        String id = admin.get("/webhooks").at("/items/0/id");
        String one = all + "/" + id;
        receiver.status = 500;

        assertThat(visitor.post(one + "/test", "").expect(200).text()).contains("The test failed", "&lt;b&gt;no");
        assertThat(visitor.get(one).expect(200).text())
                .contains("&lt;b&gt;no", "dev.keyward.key.revoked")
                .doesNotContain("<b>no");
        assertThat(visitor.get(all).expect(200).text()).contains(one);
        visitor.post(
                        one + "/edit",
                        settings + "&description=Billing&version="
                                + admin.get("/webhooks/" + id).header("ETag").replace("\"", "%22"))
                .expect(200);
        visitor.post(one + "/switch", "once=2&enabled=false").expect(200);
        visitor.post(one + "/replay", "once=3&from=2020-01-01").expect(200);
        assertThat(visitor.post(one + "/rotate", "once=4").expect(200).text()).contains("whsec_");
        visitor.post(one + "/delete", "once=5").expect(204);
        assertThat(space.eventTypes(""))
                .contains(
                        "webhook.created", "webhook.updated", "webhook.replayed", "webhook.rotated", "webhook.deleted");
        assertThat(visitor.get("/spaces/" + space.id() + "/audit").text()).contains("Webhook deleted");
    }

    private Answer awaitState(String path, String pointer, String value) {
        return await().atMost(TestNode.PATIENCE)
                .until(() -> admin.get(path), answer -> answer.at(pointer).equals(value));
    }

    private Run cli(String... arguments) {
        return Run.of(
                Map.of(
                        "KEYWARD_URL",
                        node.adminUrl().toString(),
                        "KEYWARD_ADMIN_KEY",
                        TestNode.ROOT_KEY,
                        "KEYWARD_SPACE",
                        space.id()),
                Stream.concat(Stream.of("webhooks"), Stream.of(arguments)).toArray(String[]::new));
    }
}
