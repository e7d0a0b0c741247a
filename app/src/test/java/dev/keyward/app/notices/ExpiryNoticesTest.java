package dev.keyward.app.notices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ExpiryNoticesTest {
    private static final String RULE = "keyPrefix: kw_\nnotices: {expiringDays: 7}";

    private final TestNode node = TestNode.shared();

    @Test
    void eachNoticeComesOnceAndANewExpiryArmsItAgain() {
        TestSpace space = node.newSpace(RULE);
        Answer far = space.create("ada", expiry(Duration.ofDays(8)));
        Answer revoked = space.create("ada", expiry(Duration.ofDays(30)));
        Answer key = space.create("ada", expiry(Duration.ofDays(6)));
        awaitEvents(space, key, "key.created", "key.expiring");
        assertThat(space.admin().get("/keys/" + key.id()).header("ETag")).isEqualTo(key.header("ETag"));

        space.admin().patch("/keys/" + key.id(), "{'name': 'renamed'}").expect(200);
        space.admin().delete("/keys/" + revoked.id()).expect(200);
        space.admin()
                .patch("/keys/" + key.id(), "{" + expiry(Duration.ofSeconds(4)) + "}")
                .expect(200);

        awaitEvents(
                space, key, "key.created", "key.expiring", "key.updated", "key.updated", "key.expiring", "key.expired");
        assertThat(space.eventTypes("?key=" + far.id())).containsExactly("key.created");

        put(space, "{'keyPrefix': 'kw_', 'notices': {'expiringDays': 60}}");
        awaitEvents(space, far, "key.created", "key.expiring");
        assertThat(space.eventTypes("?key=" + revoked.id())).containsExactly("key.created", "key.revoked");
        assertThat(space.eventTypes("?key=" + key.id())).hasSize(6);
    }

    @Test
    void aKeyThatExpiredBeforeTheRuleOrItsImportGetsNone() {
        TestSpace space = node.newSpace();
        Answer old = space.create("ada", expiry(Duration.ofSeconds(3)));
        Answer soon = space.create("ada", expiry(Duration.ofDays(1)));
        await().atMost(TestNode.PATIENCE).until(() -> space.verify(old.secret()).equals("EXPIRED"));
        assertThat(space.eventTypes("?key=" + soon.id())).containsExactly("key.created");

        put(space, "{'keyPrefix': 'kw_', 'notices': {'expiringDays': 7}}");
        space.admin()
                .post(
                        "/keys/import",
                        "{'keys': [{'key': 'expired-long-ago-0001', 'owner': 'bob', 'name': 'old', 'createdAt': '2019-01-01T00:00:00Z', 'expiresAt': '2020-01-01T00:00:00Z'}]}")
                .expect(200);
        Answer last = space.create("ada", expiry(Duration.ofDays(2)));

        awaitEvents(space, last, "key.created", "key.expiring");
        assertThat(space.admin().get("/events?type=dev.keyward.key.expiring").each("/data/keyId"))
                .containsExactly(soon.id(), last.id());
        assertThat(space.eventTypes("")).contains("key.imported").doesNotContain("key.expired");
    }

    private static void put(TestSpace space, String file) {
        space.admin().put("", file).expect(200);
    }

    private static String expiry(Duration fromNow) {
        return "'expiresAt': '" + Instant.now().plus(fromNow) + "'";
    }

    private static void awaitEvents(TestSpace space, Answer key, String... types) {
        await().atMost(TestNode.PATIENCE)
                .untilAsserted(
                        () -> assertThat(space.eventTypes("?key=" + key.id())).containsExactly(types));
    }
}
