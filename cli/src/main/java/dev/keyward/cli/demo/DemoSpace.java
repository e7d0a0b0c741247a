package dev.keyward.cli.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.answers.ImportAnswer;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.requests.NewKey;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.requests.VerifyRequest;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Gives one new space keys of every status, a history and real checks, all through the API. No secret is kept. */
final class DemoSpace {
    /** What was made. */
    record Filled(int keys, int checks, String space) {}

    private final ApiClient admin;
    private final ApiClient checks;
    private final Space space;
    private final List<String> scopes;
    private final Instant now = Instant.now();
    private int keysMade;
    private int checksMade;

    DemoSpace(ApiClient admin, ApiClient checks, Space space) {
        this.admin = admin;
        this.checks = checks;
        this.space = space;
        this.scopes =
                requireNonNull(space.scopes()).stream().map(Space.Scope::name).toList();
    }

    Filled fill() {
        if (!space.owners().enabledByDefault()) {
            List.of("acme", "northwind", "team-7").forEach(owner -> patch(OwnerField.ENABLED, true, "owners", owner));
        }
        importOldKeys();
        IssuedKey leaked = create("northwind", settings("Old laptop", 0, 2));
        IssuedKey paused = create("team-7", settings("Load test", 0, 1));
        IssuedKey partner = create(
                "northwind",
                expiring(settings("Partner feed", 0, 1), 21).with(KeyField.LIMITS, List.of(new RateLimit(12, 3_600))));
        IssuedKey build = create("team-7", expiring(settings("CI pipeline", 1, 2), 90));
        IssuedKey production = create(
                "acme",
                settings("Backend", 0, 3)
                        .with(KeyField.DESCRIPTION, "Called by the web servers.")
                        .with(KeyField.META, Map.of("plan", "pro")));

        check(leaked, 3, 0);
        admin.send(call("DELETE", "keys", id(leaked)).query("reason", "Found in a public repository"));
        check(leaked, 4, 0);
        patch(KeyField.ENABLED, false, "keys", id(paused));
        check(paused, 2, 0);
        check(partner, 18, 0);
        check(build, 9, 1);
        check(build, 2, 0);
        patch(KeyField.NAME, "Production backend", "keys", id(production));
        IssuedKey rotated = issue(new Rotation(0), "keys", id(production), "rotate");
        check(rotated, 40, 0);
        check(production, 3, 0);
        patch(OwnerField.DENIED_SCOPES, List.of(scopes.get(scopes.size() - 1)), "owners", "northwind");
        return new Filled(keysMade, checksMade, space.id());
    }

    /** Only an import can bring keys that have a past. */
    private void importOldKeys() {
        List<ObjectNode> rows = List.of(
                importRow("acme", settings("Legacy exporter", 0, 2), 340, 200),
                importRow("team-7", settings("Nightly report", 1, 1), 150, 1),
                importRow("northwind", expiring(settings("Trial", 0, 1), -6), 36, 7),
                importRow("acme", settings("Staging", 0, 3), 20, 3));
        ImportAnswer answer = admin.send(call("POST", "keys", "import").json(Map.of("keys", rows)))
                .as(ImportAnswer.class);
        if (!answer.failed().isEmpty()) {
            throw new CommandFailure("The server refused an example key: "
                    + answer.failed().get(0).message());
        }
        keysMade += answer.imported();
    }

    private SettingsPatch settings(String name, int firstScope, int scopeCount) {
        return SettingsPatch.empty()
                .with(KeyField.NAME, name)
                .with(KeyField.SCOPES, scopes.subList(firstScope, firstScope + scopeCount));
    }

    private SettingsPatch expiring(SettingsPatch settings, int inDays) {
        return space.keys().expiry() == Space.Expiry.NEVER
                ? settings
                : settings.with(KeyField.EXPIRES_AT, inDays(inDays));
    }

    private ObjectNode importRow(String owner, SettingsPatch settings, int daysOld, int daysUnused) {
        Secret secret = Secret.generate(space.keyPrefix());
        return Json.objectOf(new NewKey(owner, settings))
                .put("key", secret.reveal())
                .put("prefix", secret.shownPrefix())
                .put("createdAt", inDays(-daysOld))
                .put("lastUsedAt", inDays(-daysUnused));
    }

    private String inDays(int days) {
        return now.plus(Duration.ofDays(days)).toString();
    }

    private IssuedKey create(String owner, SettingsPatch settings) {
        keysMade++;
        return issue(new NewKey(owner, settings), "keys");
    }

    private IssuedKey issue(Object request, String... path) {
        ApiResponse answer = admin.send(call("POST", path).json(request));
        return ApiResponse.read(() -> IssuedKey.read(answer.body()));
    }

    private void check(IssuedKey key, int times, int neededScope) {
        VerifyRequest request = new VerifyRequest(key.secret(), List.of(scopes.get(neededScope)), null, null);
        for (int i = 0; i < times; i++) {
            checks.send(call("POST", "verify").json(request));
            checksMade++;
        }
    }

    private void patch(Field field, Object value, String... path) {
        admin.send(call("PATCH", path).json(SettingsPatch.empty().with(field, value)));
    }

    private ApiRequest call(String method, String... path) {
        return ApiRequest.to(method, "v1", "spaces", space.id()).under(path);
    }

    private static String id(IssuedKey issued) {
        return issued.key().id().value();
    }
}
