package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.app.dashboard.Visitor;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Parallel;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.spaces.Space;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Random writes to keys from every source: administrators, logins, managing keys, key pages and imports, with wildcards,
 * grants and admin-only scopes. No write that takes something away may make a check pass that failed before it.
 */
class NarrowingModelTest {
    private static final List<String> OWNERS = List.of("ada", "bob");
    private static final List<String> NAMES =
            List.of("docs:read", "docs:old:read", "docs:old:purge", "docs:purge", "x", "y");
    private static final List<String> PATTERNS = List.of("*", "docs:*", "docs:old:*");
    private static final int MAX_SECRETS = 8;

    @Test
    void noNarrowingWriteMakesACheckPass() {
        int first = Integer.getInteger("seed", 1);
        assertThat(Parallel.times(8, i -> new Run(first + i).play(60))).allMatch(narrowed -> narrowed > 0);
    }

    private static final class Run {
        private record Held(String id, String secret) {}

        private final TestNode node = TestNode.shared();
        private final TestSpace space = node.newSpace("""
                {keyPrefix: kw_, wildcards: true, login: {issuer: "$ISSUER", secretEnv: KEYWARD_JWT_SECRET}, selfService: {manageScope: manage},
                 scopes: [{name: manage}, {name: "docs:read"}, {name: "docs:old:read"}, {name: x}, {name: y, grants: ["docs:*"]}]}""");
        private final List<Held> secrets = new ArrayList<>();
        private final Map<String, Visitor> keyPagesByAdminKey = new LinkedHashMap<>();
        private final int seed;
        private final Random random;

        Run(int seed) {
            this.seed = seed;
            this.random = new Random(seed);
        }

        /** Returns how many writes took something away. */
        int play(int steps) {
            int narrowed = 0;
            for (int step = 0; step < steps; step++) {
                if (secrets.size() < 3 || random.nextInt(3) == 0) {
                    widen();
                    continue;
                }
                Set<String> before = passing();
                String write = narrow();
                Set<String> after = passing();
                assertThat(before)
                        .as("-Dseed=%d, step %d: %s", seed, step, write)
                        .containsAll(after);
                narrowed += after.size() < before.size() ? 1 : 0;
            }
            return narrowed;
        }

        /** Many of these are refused, which is of no matter here. */
        private void widen() {
            String owner = pick(OWNERS);
            String scopes = Json.tree(List.of(pick(PATTERNS), pick(List.of("x", "y", "manage")), "x"))
                    .toString();
            String body = "{'name': 'k', 'scopes': " + scopes + "}";
            switch (random.nextInt(secrets.isEmpty() ? 5 : 9)) {
                case 0 -> keep(space.admin().post("/keys", "{'owner': '" + owner + "', " + body.substring(1)));
                case 1, 2 -> keep(node.anonymous().as(space.login(owner)).post("/api/v1/api-keys", body));
                case 3 -> createOnKeyPage(owner);
                case 4 -> {
                    String secret = "imported-secret-" + random.nextLong();
                    importRow(owner, secret, scopes);
                    Answer found = space.admin().post("/keys/lookup", "{'key': '" + secret + "'}");
                    if (found.status() == 200) {
                        keep(found.id(), secret);
                    }
                }
                case 5 -> keep(node.anonymous().as(pick(secrets).secret()).post("/api/v1/api-keys", body));
                case 6 -> keep(space.admin().post("/keys/" + pick(secrets).id() + "/rotate", "{'graceSeconds': 3600}"));
                case 7 -> space.admin().patch("/owners/" + owner, "{'enabled': true, 'deniedScopes': []}");
                default ->
                    reconfigure(file -> {
                        file.put("wildcards", true);
                        file.withArrayProperty("scopes")
                                .addObject()
                                .put("name", pick(List.of("docs:purge", "docs:old:purge")))
                                .put("adminOnly", true);
                    });
            }
        }

        private String narrow() {
            Held held = pick(secrets);
            String path = "/keys/" + held.id();
            JsonNode key = space.admin().get(path).json();
            String owner = "/owners/" + key.get("owner").asText();
            List<String> scopes = key.get("scopes")
                    .valueStream()
                    .map(JsonNode::asText)
                    .collect(Collectors.toCollection(ArrayList::new));
            int dice = random.nextInt(24);
            Answer answer = switch (dice) {
                case 0 -> space.admin().delete(path);
                case 1 -> space.admin().patch(path, "{'enabled': false}");
                case 2 -> space.admin().patch(path, "{'allowedIps': ['203.0.113.1']}");
                case 3 -> space.admin().patch(path, "{'expiresAt': '2999-01-01'}");
                case 4 -> space.admin().post(path + "/rotate", "");
                case 5 ->
                    random.nextBoolean()
                            ? space.admin().patch(owner, "{'enabled': false}")
                            : space.admin().post(owner + "/revoke-keys", "");
                case 6 -> {
                    ArrayNode denied =
                            (ArrayNode) space.admin().get(owner).json().get("deniedScopes");
                    yield space.admin()
                            .patch(
                                    owner,
                                    "{'deniedScopes': " + denied.add(pick(random.nextBoolean() ? NAMES : PATTERNS))
                                            + "}");
                }
                case 7, 8 -> reconfigure(file -> anyScopeOf(file).put("adminOnly", true));
                case 9 -> reconfigure(file -> anyScopeOf(file).putArray("grants"));
                case 10 -> reconfigure(file -> file.put("wildcards", false));
                case 11 -> importRow(key.get("owner").asText(), held.secret(), "['*']");
                case 12 -> revokeAnAdminKey();
                case 13, 14, 15 -> {
                    scopes.replaceAll(scope -> PATTERNS.contains(scope)
                            ? pick(PATTERNS.subList(PATTERNS.indexOf(scope), PATTERNS.size()))
                            : scope);
                    Collections.shuffle(scopes, random);
                    yield space.admin().patch(path, "{'scopes': " + Json.tree(scopes) + "}");
                }
                default -> {
                    scopes.remove(random.nextInt(scopes.size()));
                    yield space.admin().patch(path, "{'scopes': " + Json.tree(scopes) + "}");
                }
            };
            assertThat(answer.status()).as(answer.text()).isLessThan(500);
            return "write " + dice + " on " + key + " gave " + answer.text();
        }

        /** Every check that passes now. A valid one names all the scopes that others could pass with. */
        private Set<String> passing() {
            Set<String> passing = new TreeSet<>();
            for (Held held : secrets) {
                JsonNode verdict = space.check()
                        .post("/verify", "{'key': '" + held.secret() + "'}")
                        .expect(200)
                        .json();
                if (verdict.get("code").asText().equals("VALID")) {
                    passing.add(held.secret());
                    verdict.get("scopes").forEach(scope -> passing.add(held.secret() + " " + scope.asText()));
                }
            }
            keyPagesByAdminKey.forEach((adminKey, page) -> {
                if (page.get("/portal").status() == 200) {
                    passing.add("the key page of " + adminKey);
                }
            });
            return passing;
        }

        private void createOnKeyPage(String owner) {
            Answer adminKey = node.adminKey("write:" + space.id());
            String link = space.admin()
                    .as(adminKey.secret())
                    .post("/owners/" + owner + "/portal-link", "")
                    .at("/url");
            Visitor page = Visitor.after(node, Visitor.redeem(node.anonymous(), link), "/portal");
            keyPagesByAdminKey.put(adminKey.id(), page);
            Matcher secret = Pattern.compile("kw_[a-z2-7]{52}")
                    .matcher(page.post("/portal/keys", "name=k&scopes=x+" + pick(PATTERNS))
                            .text());
            if (secret.find()) {
                keep(
                        space.admin()
                                .post("/keys/lookup", "{'key': '" + secret.group() + "'}")
                                .id(),
                        secret.group());
            }
        }

        private Answer revokeAnAdminKey() {
            String id = keyPagesByAdminKey.keySet().stream().findFirst().orElse("key_none");
            Answer answer = node.space(Space.ADMIN).admin().delete("/keys/" + id);
            Optional.ofNullable(keyPagesByAdminKey.remove(id))
                    .ifPresent(page -> page.get("/portal").expect(401));
            return answer;
        }

        private Answer importRow(String owner, String secret, String scopes) {
            return space.admin()
                    .post(
                            "/keys/import",
                            "{'keys': [{'owner': '%s', 'name': 'k', 'key': '%s', 'scopes': %s}]}"
                                    .formatted(owner, secret, scopes));
        }

        private Answer reconfigure(Consumer<ObjectNode> change) {
            ObjectNode file = (ObjectNode) space.admin().get("").json();
            change.accept(file);
            return space.admin().send("PUT", "", file.toString());
        }

        private ObjectNode anyScopeOf(ObjectNode file) {
            return (ObjectNode)
                    file.get("scopes").get(random.nextInt(file.get("scopes").size()));
        }

        private void keep(Answer created) {
            if (created.status() < 300) {
                keep(created.id(), created.secret());
            }
        }

        private void keep(String id, String secret) {
            if (secrets.size() == MAX_SECRETS) {
                secrets.remove(0);
            }
            secrets.add(new Held(id, secret));
        }

        private <T> T pick(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }
    }
}
