package dev.keyward.api.dashboard.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventType;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An event, in words.
 *
 * @param linkBy who made the link, if the actor came by one
 * @param linked whether the viewer may open the key and the owner
 */
public record EventView(
        EventType type,
        Instant time,
        JsonNode data,
        Actor actor,
        String by,
        @Nullable String linkBy,
        @Nullable String keyName,
        boolean linked) {
    /** One setting that changed. */
    public record Difference(String field, String before, String after) {}

    public String space() {
        return data.path("space").asText();
    }

    public @Nullable String owner() {
        return data.path("owner").textValue();
    }

    public String keyUrl() {
        return Links.key(space(), data.path("keyId").asText());
    }

    public String title() {
        JsonNode enabled = data.path("changes").size() == 1
                ? data.at("/changes/enabled")
                : Json.mapper().missingNode();
        if (enabled.isBoolean()) {
            boolean on = enabled.booleanValue();
            return type == EventType.KEY_UPDATED
                    ? (on ? "Key enabled" : "Key disabled")
                    : (on ? "Owner switched on" : "Owner switched off");
        }
        return title(type);
    }

    public static String title(EventType type) {
        return switch (type) {
            case KEY_CREATED -> "Key created";
            case KEY_IMPORTED -> "Key imported";
            case KEY_UPDATED -> "Key changed";
            case KEY_ROTATED -> "Key rotated";
            case KEY_REVOKED -> "Key revoked";
            case OWNER_UPDATED -> "Owner changed";
            case OWNER_KEYS_REVOKED -> "All keys revoked";
            case SPACE_CONFIGURED -> "Space file applied";
            case INSTALLATION_UPGRADED -> "Format level raised";
        };
    }

    /** The class that colours its dot. */
    public String tone() {
        return switch (type) {
            case KEY_CREATED, KEY_IMPORTED -> "good";
            case KEY_REVOKED, OWNER_KEYS_REVOKED -> "bad";
            case KEY_UPDATED, KEY_ROTATED, OWNER_UPDATED, SPACE_CONFIGURED, INSTALLATION_UPGRADED -> "plain";
        };
    }

    /** The kind comes first, so that no name can pass for another kind of actor. */
    public static String actorInWords(Actor.Kind kind, String name) {
        return switch (kind) {
            case ROOT -> "the root key";
            case ADMIN_KEY -> "the admin key " + name;
            case ADMIN_LOGIN -> "the administrator " + name;
            case USER -> "the user " + name;
            case KEY -> "the key " + name;
            case PORTAL -> "the owner, on their key page";
            case SYSTEM -> "Keyward";
        };
    }

    public static String title(Actor.Kind kind) {
        return switch (kind) {
            case ROOT -> "Root key";
            case ADMIN_KEY -> "Admin key";
            case ADMIN_LOGIN -> "Administrator's login";
            case USER -> "User's login";
            case KEY -> "Managing key";
            case PORTAL -> "Key page";
            case SYSTEM -> "Keyward";
        };
    }

    /** The audit log of this actor alone. */
    public String actorUrl() {
        return Links.with(
                Links.with(Links.audit(space()), "actor", actor.id()),
                "actorKind",
                actor.kind().label());
    }

    /** The audit log of all key pages whose links have the same maker. */
    public String viaUrl() {
        return Links.with(
                Links.audit(space()), "via", requireNonNull(actor.via()).id());
    }

    /** What else there is to say; empty if nothing. */
    public String note() {
        String reason =
                data.hasNonNull("reason") ? "Reason: " + data.get("reason").asText() : "";
        if (type == EventType.KEY_ROTATED) {
            return "New secret " + data.path("prefix").asText() + "… The old one "
                    + (data.hasNonNull("graceEndsAt")
                            ? "was given until "
                                    + Words.moment(Instant.parse(
                                            data.get("graceEndsAt").asText()))
                            : "stopped at once")
                    + ".";
        }
        if (type == EventType.INSTALLATION_UPGRADED) {
            return "To level " + data.path("formatLevel").asInt() + ".";
        }
        return type == EventType.OWNER_KEYS_REVOKED
                ? Words.count(data.path("count").asLong(), "key") + ". " + reason
                : reason;
    }

    public List<Difference> differences() {
        return !title().equals(title(type))
                ? List.of()
                : data.path("changes").properties().stream()
                        .map(change -> new Difference(
                                change.getKey(),
                                shown(data.path("previous").path(change.getKey())),
                                shown(change.getValue())))
                        .toList();
    }

    private static String shown(JsonNode value) {
        if (value.isNull() || value.isMissingNode()) {
            return "not set";
        }
        if (value.isArray() && !value.isEmpty() && value.valueStream().allMatch(JsonNode::isTextual)) {
            return value.valueStream().map(JsonNode::asText).collect(Collectors.joining(", "));
        }
        return value.isTextual() ? value.asText() : value.isArray() && value.isEmpty() ? "none" : value.toString();
    }
}
