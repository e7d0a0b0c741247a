package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Space files. */
class SpacesTest {
    private final TestNode node = TestNode.shared();

    @Test
    void theDefaultSpaceExistsFromTheFirstStart() {
        TestSpace space = node.space(Space.DEFAULT);
        String key = space.create("ada", "'scopes': ['anything:*']").secret();
        assertThat(key).startsWith("kw_");
        assertThat(space.verify(key, "anything:at:all")).isEqualTo("VALID");
    }

    @ParameterizedTest
    @ValueSource(strings = {"assistant", "audio", "links", "media", "radio", "research"})
    void sendingBackWhatWasGotWritesNothing(String example) {
        TestSpace space = node.example(example);
        Answer got = space.admin().get("").expect(200);
        assertThat(space.admin().send("PUT", "", got.text()).expect(200).header("ETag"))
                .isEqualTo(got.header("ETag"));
        assertThat(space.eventTypes("")).containsExactly("space.configured");
    }

    @Test
    void aMistakeIsGivenWithItsPlace() {
        Answer refused = node.space("mistaken")
                .admin()
                .with("Content-Type", "application/yaml")
                .send("PUT", "", """
                keyPrefix: m_
                scopes: [{name: read}]
                gateway:
                  routes:
                    - {path: /a, scopes: [read]}
                    - {path: /b, scopes: [raed]}
                """)
                .expect(400);
        assertThat(List.of(refused.at("/error/field"), refused.at("/error/line")))
                .containsExactly("gateway.routes[1].scopes[0]", "6");
        node.space("mistaken").admin().get("").expect(404);
    }

    @Test
    void ifMatchAnyChangesASpaceButCreatesNone() {
        node.newSpace()
                .admin()
                .with("If-Match", "*")
                .put("", "{'keyPrefix': 'x_'}")
                .expect(200);
        node.space("absent")
                .admin()
                .with("If-Match", "*")
                .put("", "{'keyPrefix': 'x_'}")
                .expect(412);
    }

    @Test
    void aRetiredSpaceRefusesItsKeysUntilItIsEnabledAgain() {
        TestSpace space = node.newSpace();
        String key = space.create("ada").secret();
        space.admin().put("", "{'keyPrefix': 'kw_', 'enabled': false}").expect(200);
        assertThat(space.verify(key)).isEqualTo("SPACE_DISABLED");
        space.admin().put("", "{'keyPrefix': 'kw_'}").expect(200);
        assertThat(space.verify(key)).isEqualTo("VALID");
    }

    @Test
    void theRulesForKeysApplyToTheVeryNextWrite() {
        TestSpace space = node.newSpace();
        String create = "{'owner': 'ada', 'name': 'test'}";
        space.admin().put("", "{'keyPrefix': 'kw_', 'keys': {'expiry': 'required'}}");
        assertThat(space.admin().post("/keys", create).expect(400).at("/error/field"))
                .isEqualTo("expiresAt");

        space.admin().put("", "{'keyPrefix': 'new_', 'keys': {'maxLifetimeDays': 30, 'maxCreatedPerHour': 1}}");
        Answer key = space.create("ada");
        assertThat(key.secret()).startsWith("new_");
        assertThat(Duration.between(Instant.parse(key.at("/createdAt")), Instant.parse(key.at("/expiresAt"))))
                .isBetween(Duration.ofDays(29), Duration.ofDays(30).plusSeconds(1));
        space.admin().patch("/keys/" + key.id(), "{'expiresAt': null}").expect(400);
        assertThat(Long.parseLong(space.admin()
                        .post("/keys", create)
                        .expect(429, "CREATION_RATE_LIMITED")
                        .header("Retry-After")))
                .isBetween(3_000L, 3_600L);
    }
}
