package dev.keyward.app.notices;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.DocPage;
import dev.keyward.app.testing.Parallel;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.app.testing.TopicRecords;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.testing.TestBroker;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A node of its own, behind a trusted proxy so that each test has an address, with a stand-in for GitHub's keys. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LeakReportsTest {
    private final AtomicInteger addresses = new AtomicInteger();
    private final AtomicInteger fetches = new AtomicInteger();
    private KeyPair signer;
    private HttpServer gitHub;
    private TestNode node;

    @BeforeAll
    void start() throws Exception {
        signer = newKeyPair();
        String pem = "-----BEGIN PUBLIC KEY-----\n"
                + Base64.getMimeEncoder().encodeToString(signer.getPublic().getEncoded())
                + "\n-----END PUBLIC KEY-----\n";
        byte[] keys = Json.bytes(
                Map.of("public_keys", List.of(Map.of("key_identifier", "ours", "key", pem, "is_current", true))));
        gitHub = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        gitHub.createContext("/keys", exchange -> {
            fetches.incrementAndGet();
            exchange.sendResponseHeaders(200, keys.length);
            exchange.getResponseBody().write(keys);
            exchange.close();
        });
        gitHub.start();
        node = TestNode.start(
                TestBroker.newInstallation(),
                "--github-keys-url=http://127.0.0.1:" + gitHub.getAddress().getPort() + "/keys");
        Client admins = node.space(Space.ADMIN).admin();
        ObjectNode file = (ObjectNode) admins.get("").json();
        file.withObjectProperty("gateway").putArray("trustedProxies").add("127.0.0.1/32");
        admins.send("PUT", "", file.toString()).expect(200);
        assertThat(fetches).hasValue(0);
    }

    @AfterAll
    void stop() {
        node.close();
        gitHub.stop(0);
    }

    @Test
    void eachSpaceTakesItsOwnActionOnceAndEveryAnswerIsTheSame() {
        TestSpace revoking = space("revoke");
        TestSpace disabling = space("disable");
        TestSpace notifying = space("notify");
        TestSpace deaf = node.newSpace();
        List<Answer> keys = Stream.of(revoking, disabling, notifying, deaf)
                .map(space -> space.create("ada"))
                .toList();
        Client sender = stranger();

        List<Answer> answers = Stream.concat(
                        keys.stream().map(Answer::secret), Stream.of("unknown", "", "x".repeat(600)))
                .map(secret -> report(sender, secret, "https://example.com/?key=" + secret))
                .toList();
        settle();

        assertThat(answers)
                .allSatisfy(
                        answer -> assertThat(answer.status() + answer.text()).isEqualTo("202{}"));
        assertThat(events(revoking)).containsExactly("key.created", "key.leaked", "key.revoked");
        assertThat(events(disabling)).containsExactly("key.created", "key.leaked", "key.updated");
        assertThat(events(notifying)).containsExactly("key.created", "key.leaked");
        assertThat(events(deaf)).containsExactly("key.created");
        await().atMost(TestNode.PATIENCE)
                .until(() -> revoking.verify(keys.get(0).secret()).equals("REVOKED"));
        assertThat(notifying.verify(keys.get(2).secret())).isEqualTo("VALID");
        assertThat(notifying.admin().get("/events").text())
                .contains("https://example.com/?key=[secret]")
                .doesNotContain(keys.get(2).secret());

        disabling
                .admin()
                .patch("/keys/" + keys.get(1).id(), "{'enabled': true}")
                .expect(200);
        keys.forEach(key -> report(sender, key.secret(), null).expect(202));
        settle();
        assertThat(disabling.verify(keys.get(1).secret())).isEqualTo("VALID");
        assertThat(events(notifying)).hasSize(2);
    }

    @Test
    void aSecretThatWasRotatedAwayHarmsNoKey() {
        TestSpace space = space("revoke");
        Answer key = space.create("ada");
        String second = space.admin()
                .post("/keys/" + key.id() + "/rotate", "{'graceSeconds': 0}")
                .expect(200)
                .secret();
        String third = space.admin()
                .post("/keys/" + key.id() + "/rotate", "{'graceSeconds': 3600}")
                .expect(200)
                .secret();

        report(stranger(), key.secret(), null).expect(202);
        settle();
        assertThat(events(space)).doesNotContain("key.leaked");

        report(stranger(), second, null).expect(202);
        await().atMost(TestNode.PATIENCE).until(() -> !space.verify(second).equals("VALID"));
        assertThat(space.verify(third)).isEqualTo("VALID");
    }

    @Test
    void aFloodIsLimitedByAddressAndSendsNoCommand() {
        TestSpace space = space("notify");
        Answer key = space.create("ada");
        Client flooder = stranger();
        report(flooder, key.secret(), null).expect(202);
        settle();
        long before = commands();

        List<Answer> answers =
                Parallel.times(80, number -> report(flooder, number % 2 == 0 ? key.secret() : "guess-" + number, null));
        settle();

        assertThat(answers).filteredOn(answer -> answer.status() == 202).hasSize(59);
        assertThat(answers)
                .filteredOn(answer -> answer.status() != 202)
                .allSatisfy(
                        answer -> assertThat(answer.expect(429, "RATE_LIMITED").header("Retry-After"))
                                .isNotNull());
        assertThat(commands() - before).as("the report that settles").isEqualTo(1);
    }

    @Test
    void badRequestsNameTheirFault() {
        Client sender = stranger();

        assertThat(sender.post("/v1/leaks", "{}").expect(400).text()).contains("'key' is required");
        sender.post("/v1/leaks", "{'key': 7}").expect(400);
        sender.post("/v1/leaks", "{'key'").expect(400);
        report(sender, "x".repeat(20_000), null).expect(413);
        assertThat(sender.get("/v1/leaks").expect(405).header("Allow")).isEqualTo("POST");
        assertThat(TestNode.shared()
                        .anonymous()
                        .post("/v1/leaks/github", "[]")
                        .expect(404)
                        .text())
                .contains("--github-keys-url");
    }

    @Test
    void gitHubsReportCountsOnlyWithItsSignature() throws Exception {
        TestSpace space = space("revoke");
        Answer key = space.create("ada");
        List<Object> matches = new ArrayList<>(List.of(Map.of("type", "no token")));
        IntStream.range(0, 1_000)
                .forEach(number -> matches.add(Map.of("token", "other-" + number, "url", "", "source", "content")));
        matches.add(Map.of("token", key.secret(), "type", "acme", "url", "https://example.com/blob/1", "new", true));
        String body = Json.tree(matches).toString();

        stranger().send("POST", "/v1/leaks/github", "[]").expect(401);
        signed("ours", sign(newKeyPair(), body), body).expect(401);
        signed("ours", sign(signer, body), body + " ").expect(401);
        signed("unknown", sign(signer, body), body).expect(401);
        signed("ours", "not base64", body).expect(401);
        signed("ours", sign(signer, "{}"), "{}").expect(400);
        settle();
        assertThat(events(space)).containsExactly("key.created");

        signed("ours", sign(signer, body), body).expect(202);
        await().atMost(TestNode.PATIENCE).until(() -> space.verify(key.secret()).equals("REVOKED"));
        Answer leaked = space.admin().get("/events?type=dev.keyward.key.leaked");
        assertThat(leaked.each("/data/source")).containsExactly("github");
        assertThat(leaked.each("/data/url")).containsExactly("https://example.com/blob/1");
    }

    @Test
    void theKeyPagesWarnOfALeakAndOfAnExpiry() {
        TestSpace space = space("notify");
        Answer key = space.create("ada", "'expiresAt': '" + Instant.now().plus(Duration.ofDays(2)) + "'");
        Answer quiet = space.create("bob", "'expiresAt': '" + Instant.now().plus(Duration.ofDays(9)) + "'");
        report(stranger(), key.secret(), "<script>alert(1)</script>").expect(202);
        settle();
        Visitor admin = Visitor.admin(node, TestNode.ROOT_KEY);
        String keys = "/spaces/" + space.id() + "/keys/";

        assertThat(admin.get(keys + key.id()).text())
                .contains("was reported as leaked on", "expires soon, on", "alert(1)")
                .doesNotContain("<script>alert");
        assertThat(admin.get(keys + quiet.id()).expect(200).text()).doesNotContain("as leaked", "expires soon");
        assertThat(keyPage(space, "ada")).contains("Reported as leaked", "Expires soon");
        assertThat(keyPage(space, "bob")).doesNotContain("as leaked", "Expires soon");

        space.admin()
                .post("/keys/" + key.id() + "/rotate", "{'graceSeconds': 0}")
                .expect(200);
        assertThat(keyPage(space, "ada")).doesNotContain("as leaked");
    }

    @Test
    void theManualsPatternFindsASecret() {
        String pattern = DocPage.at("docs/guides/notices.md")
                .section("Take leak reports")
                .blocks()
                .get(1)
                .text()
                .strip();
        String secret = Secret.generate("acme_").reveal();

        assertThat(DocPage.found("(" + pattern + ")", "KEY=\"" + secret + "\" " + secret.substring(0, 56)))
                .containsExactly(secret);
    }

    private String keyPage(TestSpace space, String owner) {
        String link =
                space.admin().post("/owners/" + owner + "/portal-link", "").at("/url");
        return Visitor.after(node, Visitor.redeem(node.anonymous(), link), "/portal")
                .get("/portal")
                .text();
    }

    /** Reports are acted on in order, so one that has had its effect shows that all before it were dealt with. */
    private void settle() {
        TestSpace space = space("notify");
        report(stranger(), space.create("marker").secret(), null).expect(202);
        await().atMost(TestNode.PATIENCE).until(() -> events(space).contains("key.leaked"));
    }

    private long commands() {
        try (Cluster cluster = Cluster.connect(node.kafka(), Set.of(Topic.COMMANDS))) {
            return TopicRecords.all(cluster, Topic.COMMANDS).stream()
                    .filter(record -> new String(record.value(), UTF_8).contains("report-leak"))
                    .count();
        }
    }

    private TestSpace space(String action) {
        return node.newSpace("keyPrefix: kw_\nleaks: {action: " + action + "}");
    }

    private Client stranger() {
        return node.anonymous().with("X-Forwarded-For", "192.0.2." + addresses.incrementAndGet());
    }

    private Answer signed(String keyId, String signature, String body) {
        return stranger()
                .with("Github-Public-Key-Identifier", keyId)
                .with("Github-Public-Key-Signature", signature)
                .send("POST", "/v1/leaks/github", body);
    }

    private static List<String> events(TestSpace space) {
        return space.eventTypes("?limit=500").stream()
                .filter(type -> type.startsWith("key."))
                .toList();
    }

    private static Answer report(Client sender, String secret, String url) {
        return sender.send(
                "POST",
                "/v1/leaks",
                Json.object().put("key", secret).put("url", url).toString());
    }

    private static KeyPair newKeyPair() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256);
        return generator.generateKeyPair();
    }

    private static String sign(KeyPair pair, String body) throws Exception {
        Signature ecdsa = Signature.getInstance("SHA256withECDSA");
        ecdsa.initSign(pair.getPrivate());
        ecdsa.update(body.getBytes(UTF_8));
        return Base64.getEncoder().encodeToString(ecdsa.sign());
    }
}
