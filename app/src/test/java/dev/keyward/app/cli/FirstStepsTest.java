package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirstStepsTest {
    private final Shell shell = Shell.inNewSpace();
    private final TestSpace space = shell.space();

    @Test
    void aSpaceIsCreatedWithNoFileAndNeverReplaced() {
        String id = space.id() + "-new";
        assertThat(shell.text("spaces create --name Shop --scopes a:read,a:write", id))
                .contains("Created the space " + id);
        assertThat(shell.run("spaces create", id).failedWith(1)).contains("exists already");
        Answer file = space.node().space(id).admin().get("");
        assertThat(file.at("/name")).isEqualTo("Shop");
        assertThat(file.at("/scopes/1/name")).isEqualTo("a:write");
        assertThat(file.at("/keyPrefix")).isEqualTo(id.replace('-', '_') + "_");
        assertThat(shell.run("spaces create", "Not An Id").failedWith(1)).contains("lower-case");
    }

    @Test
    void anExpiryCanBeASpanAndIsThenSafeToRepeat() {
        Instant before = Instant.now().minusMillis(1);
        String create = "keys create --owner ada --name CI --expires-in 30d --idempotency-key once";
        JsonNode key = shell.json(create);
        String id = key.get("id").asText();
        assertThat(Instant.parse(key.get("expiresAt").asText()).minus(Duration.ofDays(30)))
                .isBetween(before, Instant.now());
        assertThat(shell.json(create).get("id").asText()).isEqualTo(id);
        before = Instant.now().minusMillis(1);
        assertThat(Instant.parse(shell.json("keys update --expires-in 12h", id)
                                .get("expiresAt")
                                .asText())
                        .minus(Duration.ofHours(12)))
                .isBetween(before, Instant.now());

        assertThat(shell.run("keys update --expires-in 1d --expires-at 2099-01-01", id)
                        .failedWith(2))
                .contains("not both");
        assertThat(shell.run("keys update --expires-in 30", id).failedWith(2)).contains("a unit");
        for (String span : List.of("P", "PT", "P1M", "PT0S", "P-1D", "P999999999999D")) {
            space.admin()
                    .patch("/keys/" + id, "{\"expiresAt\": \"" + span + "\"}")
                    .expect(400);
        }
    }

    @Test
    void theSummaryFollowsEveryKindOfChange() {
        space.create("ada");
        shell.text("keys disable", space.create("ada").id());
        shell.text("keys revoke", space.create("ada").id());
        shell.text("keys create --owner bo --name swept --expires-in 1s");
        shell.text("owners revoke-keys bo");
        shell.text("keys create --owner bo --name brief --expires-in 1s");
        await().atMost(TestNode.PATIENCE)
                .untilAsserted(() -> assertThat(shell.text("spaces summary"))
                        .contains("5 keys: 1 active, 1 disabled, 1 expired, 2 revoked", "2 owners"));
        assertThat(space.admin().get("/summary").expect(200).at("/keys/total")).isEqualTo("5");
        space.node().space("no-such-space").admin().get("/summary").expect(404);
    }

    @Test
    void statusListsTheNodes() {
        await().atMost(TestNode.PATIENCE)
                .untilAsserted(() -> assertThat(shell.text("status"))
                        .containsSubsequence(
                                "api", "ready", "verifier", "answering", "registry", "running", "No problem found."));
        assertThat(shell.json("status").at("/nodes/1/role").asText()).isEqualTo("verifier");
    }
}
