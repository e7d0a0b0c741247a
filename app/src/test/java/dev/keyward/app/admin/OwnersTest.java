package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.Parallel;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.PercentEncoding;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Owners: their switch, denials and names. */
class OwnersTest {
    private final TestSpace space = TestNode.shared().newSpace();
    private final Client admin = space.admin();

    @Test
    void revokingAllKeysHeedsIfMatch() {
        String secret = space.create("ada").secret();
        String stale = space.admin().get("/owners/ada").header("ETag");
        String current =
                space.admin().patch("/owners/ada", "{'meta': {'paid': true}}").header("ETag");

        space.admin()
                .with("If-Match", stale)
                .post("/owners/ada/revoke-keys", "")
                .expect(412, "PRECONDITION_FAILED");
        assertThat(space.verify(secret)).isEqualTo("VALID");

        space.admin()
                .with("If-Match", current)
                .post("/owners/ada/revoke-keys", "")
                .expect(200);
        assertThat(space.verify(secret)).isEqualTo("REVOKED");
    }

    @Test
    void theSwitchStopsAllKeysAndLetsThemResume() {
        String key = space.create("ada").secret();
        String others = space.create("bob").secret();
        assertThat(admin.patch("/owners/ada", "{'enabled': false}").at("/liveKeys"))
                .isEqualTo("1");
        assertThat(List.of(space.verify(key), space.verify(others))).containsExactly("OWNER_DISABLED", "VALID");
        admin.post("/keys", "{'owner': 'ada', 'name': 'more'}").expect(403, "OWNER_DISABLED");

        admin.patch("/owners/ada", "{'enabled': true}");
        assertThat(space.verify(key)).isEqualTo("VALID");
    }

    @Test
    void aDenialBeatsAWildcardUntilItIsLifted() {
        String key = space.create("ada", "'scopes': ['*']").secret();
        admin.patch("/owners/ada", "{'deniedScopes': ['downloads:*']}");
        assertThat(List.of(space.verify(key, "downloads:write"), space.verify(key, "media:read")))
                .containsExactly("INSUFFICIENT_SCOPE", "VALID");
        assertThat(admin.patch("/owners/ada", "{'deniedScopes': null}").at("/deniedScopes"))
                .isEqualTo("[]");
        assertThat(space.verify(key, "downloads:write")).isEqualTo("VALID");
    }

    @Test
    void revokingAllKeysShowsInTheHistoryOfEachThatItRevoked() {
        Answer earlier = space.create("ada");
        admin.delete("/keys/" + earlier.id());
        Answer swept = space.create("ada");
        assertThat(admin.post("/owners/ada/revoke-keys?reason=left", "")
                        .expect(200)
                        .at("/revoked"))
                .isEqualTo("1");
        Answer later = space.create("ada");

        assertThat(List.of(space.verify(swept.secret()), space.verify(later.secret())))
                .containsExactly("REVOKED", "VALID");
        assertThat(admin.get("/keys/" + swept.id()).at("/status")).isEqualTo("revoked");
        assertThat(space.eventTypes("?key=" + swept.id())).containsExactly("key.created", "owner.keys-revoked");
        assertThat(space.eventTypes("?key=" + earlier.id())).containsExactly("key.created", "key.revoked");
        assertThat(space.eventTypes("?key=" + later.id())).containsExactly("key.created");
    }

    @Test
    void anyTextIsAnOwnerInAPathAndInAQuery() {
        List<String> owners = List.of(
                "a+b@example.com",
                "oidc|42",
                "two words",
                "\u0414\u0438\u043c\u0430",
                "a/b",
                "a%2Fb",
                "a;b",
                "..",
                "a?b#c&d=e",
                "line\nbreak",
                "Ada",
                "ada");
        Parallel.times(owners.size(), i -> space.create(owners.get(i)));
        for (String owner : owners) {
            String encoded = PercentEncoding.encodeSegment(owner);
            Answer found = admin.get("/owners/" + encoded).expect(200);
            assertThat(List.of(found.at("/owner"), found.at("/liveKeys"))).containsExactly(owner, "1");
            assertThat(admin.get("/keys?owner=" + encoded).each("/owner")).containsExactly(owner);
            assertThat(admin.get("/events?owner=" + encoded).each("/data/owner"))
                    .containsExactly(owner);
        }
        assertThat(admin.get("/owners/a+b@example.com").at("/liveKeys")).isEqualTo("1");

        Answer first = admin.get("/owners?limit=7");
        Answer second = admin.get("/owners?cursor=" + first.at("/nextCursor"));
        assertThat(Stream.concat(first.each("/owner").stream(), second.each("/owner").stream()))
                .containsExactlyElementsOf(owners.stream().sorted().toList());
    }
}
