package dev.keyward.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Keyward;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AuditCommandsTest {
    private final Shell shell = Shell.inNewSpace();
    private final TestSpace space = shell.space();

    @Test
    void theHistoryIsShownFilteredAndExported() {
        String id = space.create("ada").id();
        space.create("bo");
        shell.text("keys update --name =1+1", id);
        shell.text("owners revoke-keys ada --reason left");

        assertThat(shell.text("audit --key", id))
                .containsSubsequence(
                        "key.created", "root", "key.updated", "{\"name\":\"=1+1\"}", "keys-revoked", "1 key: left")
                .hasLineCount(4);
        assertThat(shell.json("audit --owner bo --actor root --from 1h --to 2099-01-01")
                        .get("items"))
                .hasSize(1);
        assertThat(shell.text("audit --to 1d")).contains("No events.");

        assertThat(shell.text("audit export").lines())
                .containsExactlyElementsOf(space.admin()
                        .get("/events")
                        .json()
                        .get("items")
                        .valueStream()
                        .map(JsonNode::toString)
                        .toList());
        assertThat(shell.text("audit export --format csv --type owner.keys-revoked"))
                .contains("dev.keyward.owner.keys-revoked", ",ada,", ",root,", ",3,", "\"\"reason\"\":\"\"left\"\"")
                .hasLineCount(2);
    }

    @Test
    void aLoginNamedRootIsNotTakenForTheRootKey() {
        TestSpace shop = TestNode.shared().newSpace("""
                keyPrefix: kw_
                login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET, admin: {claim: role, value: admin}}
                """);
        String key = "{'owner': 'ada', 'name': 'a'}";
        Client login = shop.admin().as(shop.login("root", "role", "admin"));
        shop.admin().with("Idempotency-Key", "once").post("/keys", key).expect(201);
        login.with("Idempotency-Key", "once").post("/keys", key).expect(409, "IDEMPOTENCY_KEY_REUSED");
        login.post("/keys", key).expect(201);

        Shell there = new Shell(shop);
        assertThat(there.text("audit --owner ada --actor root"))
                .containsPattern("(?s) root +root .* admin-login +root ");
        assertThat(there.text("audit --owner ada --actor root --actor-kind root"))
                .doesNotContain("admin-login")
                .hasLineCount(2);
        assertThat(there.text("audit export --format csv --actor-kind admin-login"))
                .contains(",admin-login,root,")
                .hasLineCount(2);
        assertThat(there.run("audit --actor-kind admin").failedWith(1)).contains("admin-key, admin-login");
    }

    @Test
    void followingShowsPastEventsAndThenNewOnes() {
        String id = space.create("ada").id();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Terminal terminal = Terminal.of(shell.variables(), InputStream.nullInputStream(), out, out);
        CompletableFuture<Integer> following =
                CompletableFuture.supplyAsync(() -> Keyward.run(terminal, "audit", "-f", "--owner=ada", "--limit=2"));
        await().atMost(TestNode.PATIENCE)
                .untilAsserted(() -> assertThat(out.toString(UTF_8)).contains("key.created"));

        space.create("bo");
        shell.text("keys revoke", id);
        assertThat(following).succeedsWithin(TestNode.PATIENCE).isEqualTo(0);
        assertThat(out.toString(UTF_8)).contains("key.revoked").hasLineCount(3);
    }

    @Test
    void followingWithABadFilterFailsAtOnce() {
        assertThat(shell.run("audit --follow --type nothing").failedWith(1)).contains("key.revoked");
    }
}
