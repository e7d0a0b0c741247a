package dev.keyward.app.notices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;

class SpendingNoticesTest {
    private final TestNode node = TestNode.shared();

    @Test
    void aBalanceIsToldAsItFallsAndAgainAfterATopUp() {
        TestSpace space = node.newSpace("keyPrefix: kw_\nnotices: {creditsBelow: 5}");
        Answer key = space.create("ada");
        space.admin().post("/owners/ada/credits", "{'add': 6}").expect(200);

        spend(space, key, 2);
        awaitEach(space, "credits.low", "/data/balance", "4");
        spend(space, key, 1);
        space.admin().post("/owners/ada/credits", "{'add': 10}").expect(200);
        spend(space, key, 12);

        awaitEach(space, "credits.low", "/data/balance", "4", "1");
        assertThat(history(space)).contains("Credits are low", "The balance is 1.");
    }

    @Test
    void aNewMarkFindsTheBalancesThatAreAlreadyLow() {
        TestSpace space = node.newSpace();
        Answer poor = space.create("ada", "'credits': 3");
        space.create("ada", "'credits': 30");
        space.admin().post("/owners/bob/credits", "{'set': 2}").expect(200);

        space.admin()
                .put("", "{'keyPrefix': 'kw_', 'notices': {'creditsBelow': 5}}")
                .expect(200);

        awaitEach(space, "credits.low", "/subject", poor.id(), "bob");
    }

    @Test
    void eachMarkOfAQuotaIsTold() {
        TestSpace space = node.newSpace(
                "keyPrefix: kw_\nnotices: {quotaPercents: [80, 100]}\nlimits: {perKey: [{limit: 10, per: month}, {limit: 10, windowSeconds: 60}]}");
        Answer key = space.create("ada");

        spend(space, key, 8);
        awaitEach(space, "quota.reached", "/data/percent", "80");
        spend(space, key, 1);
        spend(space, key, 1);

        awaitEach(space, "quota.reached", "/data/percent", "80", "100");
        assertThat(space.eventTypes("?key=" + key.id()))
                .containsExactly("key.created", "quota.reached", "quota.reached");
        assertThat(history(space)).contains("80% of 10 per");
    }

    private String history(TestSpace space) {
        return Visitor.admin(node, TestNode.ROOT_KEY)
                .get("/spaces/" + space.id() + "/audit")
                .expect(200)
                .text();
    }

    private static void spend(TestSpace space, Answer key, int cost) {
        assertThat(space.check()
                        .post("/verify", "{'key': '" + key.secret() + "', 'cost': " + cost + "}")
                        .at("/code"))
                .isEqualTo("VALID");
    }

    private static void awaitEach(TestSpace space, String type, String pointer, String... values) {
        await().atMost(TestNode.PATIENCE)
                .untilAsserted(() -> assertThat(space.admin()
                                .get("/events?type=dev.keyward." + type)
                                .each(pointer))
                        .containsExactlyInAnyOrder(values));
    }
}
