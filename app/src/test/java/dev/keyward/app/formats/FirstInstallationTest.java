package dev.keyward.app.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FirstInstallationTest {
    @Test
    void itsDataDirOpensWhole() throws IOException {
        try (TestNode node = TestNode.alone(FirstInstallation.unpackDataDir())) {
            assertWhole(node);
        }
    }

    @Test
    void itsBackupOpensWhole() throws IOException {
        try (TestNode node = TestNode.start(FirstInstallation.restore())) {
            assertWhole(node);
        }
    }

    private static void assertWhole(TestNode node) throws IOException {
        TestSpace shop = node.space("shop");
        JsonNode then = FirstInstallation.answers();
        then.get("reads").forEachEntry((path, answer) -> {
            JsonNode now = shop.admin().get(path).expect(200).json();
            if (answer.has("items")) {
                assertThat(now.get("items").valueStream().map(item -> withFieldsOf(answer.get("items"), item)))
                        .as(path)
                        .containsExactlyInAnyOrderElementsOf(answer.get("items"));
            } else {
                assertThat(withFieldsOf(List.of(answer), now)).isEqualTo(answer);
            }
        });
        then.get("checks")
                .forEachEntry(
                        (name, check) -> assertThat(shop.verify(check.get("key").asText(), "docs:read"))
                                .as(name)
                                .isEqualTo(check.get("code").asText()));
        assertThat(node.admin().get("/v1/upgrade").at("/formatLevel")).isEqualTo("1");

        // These are decided by the registry, from its ledger.
        shop.admin().post("/keys", "{'owner': 'ada', 'name': 'fourth'}").expect(409, "KEY_LIMIT_REACHED");
        shop.admin().post("/owners/ada/revoke-keys", "").expect(200);
        assertThat(shop.verify(FirstInstallation.secret("used"))).isEqualTo("REVOKED");
    }

    /** An answer may have gained fields since. */
    private static JsonNode withFieldsOf(Iterable<JsonNode> released, JsonNode now) {
        Set<String> names = new HashSet<>();
        released.forEach(each -> each.fieldNames().forEachRemaining(names::add));
        return ((ObjectNode) now).retain(names);
    }
}
