package dev.keyward.api.manage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.registry.queries.Page;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.fleet.Propagation;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The shapes of answers, as the OpenAPI file fixes them. */
public final class Views {
    private Views() {}

    public static ObjectNode key(Key key, @Nullable Instant lastUsedAt, Instant now) {
        KeySettings settings = key.settings();
        ObjectNode json = Json.object()
                .put("id", key.id().value())
                .put("space", key.space())
                .put("owner", key.owner())
                .put("name", settings.name())
                .put("description", settings.description())
                .put("prefix", key.prefix());
        settings.scopes().forEach(json.putArray("scopes")::add);
        json.put("status", key.statusAt(now).label()).put("enabled", settings.enabled());
        json.set("meta", settings.meta());
        json.set("limits", Json.tree(settings.limits()));
        json.set("allowedIps", Json.tree(settings.allowedIps()));
        return json.put("createdAt", time(key.createdAt()))
                .put("expiresAt", time(settings.expiresAt()))
                .put("lastUsedAt", time(lastUsedAt))
                .put("revokedAt", time(key.revokedAt()));
    }

    public static ObjectNode owner(Owner owner, long liveKeys, Space space) {
        OwnerSettings settings = owner.settings();
        ObjectNode json = Json.object()
                .put("space", owner.space())
                .put("owner", owner.name())
                .put("enabled", settings.enabledOr(space.owners().enabledByDefault()));
        settings.deniedScopes().forEach(json.putArray("deniedScopes")::add);
        json.set("limits", Json.tree(settings.limits()));
        json.set("meta", settings.meta());
        return json.put("liveKeys", liveKeys);
    }

    public static ObjectNode withPropagation(ObjectNode answer, Propagation propagation) {
        ArrayNode pending = answer.putObject("propagation")
                .put("confirmed", propagation.confirmed())
                .put("verifiers", propagation.verifiers())
                .putArray("pending");
        propagation
                .pending()
                .forEach(one -> pending.addObject()
                        .put("id", one.id())
                        .put("region", one.region())
                        .put("answersUntil", time(one.answersUntil())));
        return answer;
    }

    public static <T> ObjectNode page(Page<T> page, Function<T, JsonNode> view) {
        ObjectNode json = Json.object();
        json.putArray("items").addAll(page.items().stream().map(view).toList());
        return json.put("nextCursor", page.nextCursor());
    }

    public static @Nullable String time(@Nullable Instant time) {
        return time == null ? null : time.toString();
    }
}
