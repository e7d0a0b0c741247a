package dev.keyward.app.testing;

import dev.keyward.schemas.codec.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A space that one test has to itself, and its admin routes with the root key. */
public record TestSpace(TestNode node, String id) {
    /** For paths below {@code /v1/spaces/{id}}. */
    public Client admin() {
        return node.admin().under("/v1/spaces/" + id);
    }

    /** For the same paths on the check port. */
    public Client check() {
        return node.check().under("/v1/spaces/" + id);
    }

    /** Opens a proxy for this space, in front of a new API that records its calls. Close it. */
    public TestProxy proxy() {
        return new TestProxy(this, TestNode.PATIENCE);
    }

    /** Creates a key named "test", with more fields such as {@code 'scopes': ['a']}. */
    public Answer create(String owner, String... fields) {
        String more =
                Stream.of(fields).map(field -> ", " + field.replace('\'', '"')).collect(Collectors.joining());
        return admin().send("POST", "/keys", "{\"owner\": " + Json.tree(owner) + ", \"name\": \"test\"" + more + "}")
                .expect(201);
    }

    /** The code that {@code /verify} answers with. */
    public String verify(String secret, String... scopes) {
        return check().send(
                        "POST",
                        "/verify",
                        Json.tree(Map.of("key", secret, "scopes", scopes)).toString())
                .expect(200)
                .at("/code");
    }

    /** The short type of each event, such as {@code key.created}, for a query such as {@code ?key=...}. */
    public List<String> eventTypes(String query) {
        return admin().get("/events" + query).expect(200).each("/type").stream()
                .map(type -> type.replace("dev.keyward.", ""))
                .toList();
    }

    /** The issuer that {@link TestNode#newSpace} and {@link TestNode#example} give this space alone. */
    public String issuer() {
        return "https://" + id + ".example";
    }

    /** A login token for this space, with more claims as names and values in turn. */
    public String login(String subject, Object... claims) {
        return Tokens.signed(
                TestNode.JWT_SECRET, issuer(), subject, Instant.now().plusSeconds(3600), claims);
    }
}
