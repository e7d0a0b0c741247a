package dev.keyward.dashboard.audit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.events.LeakSource;
import dev.keyward.schemas.keys.OwnerSettings;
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
public record AuditEntry(
        EventType type,
        Instant time,
        AuditEvent.Data data,
        String by,
        @Nullable String linkBy,
        @Nullable String keyName,
        boolean linked) {
    /** One setting that changed. */
    public record Difference(String field, String before, String after) {}

    public Actor actor() {
        return data.actor();
    }

    public String space() {
        return data.space();
    }

    public @Nullable String owner() {
        return data.owner();
    }

    public String keyUrl() {
        return Urls.key(space(), requireNonNull(data.keyId()));
    }

    public String title() {
        if (changes().size() == 1 && changes().has(OwnerSettings.OWN_SWITCH)) {
            return changes().get(OwnerSettings.OWN_SWITCH).asBoolean()
                    ? "Owner switched itself off"
                    : "Owner's own switch turned on";
        }
        JsonNode enabled = changes().size() == 1
                ? changes().path("enabled")
                : Json.mapper().missingNode();
        if (enabled.isBoolean() && data.webhookId() == null) {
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
            case KEY_EXPIRING -> "Key expires soon";
            case KEY_EXPIRED -> "Key expired";
            case KEY_LEAKED -> "Key reported as leaked";
            case OWNER_UPDATED -> "Owner changed";
            case OWNER_KEYS_REVOKED -> "All keys revoked";
            case SIGNING_KEYS_CHANGED -> "Signing keys changed";
            case SPACE_CONFIGURED -> "Space file applied";
            case WEBHOOK_CREATED -> "Webhook created";
            case WEBHOOK_UPDATED -> "Webhook changed";
            case WEBHOOK_ROTATED -> "Webhook secret rotated";
            case WEBHOOK_REPLAYED -> "Webhook replayed";
            case WEBHOOK_RESEALED -> "Webhook secret sealed anew";
            case WEBHOOK_DELETED -> "Webhook deleted";
            case CREDITS_ADDED -> "Credits added";
            case CREDITS_LOW -> "Credits are low";
            case QUOTA_REACHED -> "Quota mark reached";
            case CREDITS_SET -> "Balance set";
            case CREDITS_REMOVED -> "Balance removed";
            case INSTALLATION_UPGRADED -> "Format level raised";
        };
    }

    /** The class that colours its dot. */
    public String tone() {
        return switch (type) {
            case WEBHOOK_CREATED,
                    WEBHOOK_UPDATED,
                    WEBHOOK_ROTATED,
                    WEBHOOK_REPLAYED,
                    WEBHOOK_RESEALED,
                    WEBHOOK_DELETED -> "plain";
            case KEY_CREATED, KEY_IMPORTED -> "good";
            case CREDITS_ADDED, CREDITS_SET, CREDITS_REMOVED -> "plain";
            case SIGNING_KEYS_CHANGED -> "plain";
            case KEY_EXPIRING, CREDITS_LOW, QUOTA_REACHED -> "plain";
            case KEY_EXPIRED, KEY_LEAKED -> "bad";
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
        return Urls.with(
                Urls.with(Urls.audit(space()), "actor", actor().id()),
                "actorKind",
                actor().kind().label());
    }

    /** The audit log of all key pages whose links have the same maker. */
    public String viaUrl() {
        return Urls.with(
                Urls.audit(space()), "via", requireNonNull(actor().via()).id());
    }

    /** What else there is to say; empty if nothing. */
    public String note() {
        String reason = data.reason() != null ? "Reason: " + data.reason() : "";
        if (data.expiresAt() != null) {
            return "Its expiry is " + Formats.moment(data.expiresAt()) + ".";
        }
        if (type == EventType.CREDITS_LOW) {
            return "The balance is " + Formats.number(requireNonNull(data.balance())) + ".";
        }
        if (type == EventType.QUOTA_REACHED) {
            return data.percent() + "% of " + Formats.limits(List.of(requireNonNull(data.limit()))) + ".";
        }
        if (type == EventType.KEY_LEAKED) {
            return (data.source() == LeakSource.GITHUB ? "GitHub" : "Someone") + " found "
                    + (Boolean.TRUE.equals(data.inGrace()) ? "the secret before the last rotation" : "the secret")
                    + (data.url() == null ? "." : " at " + data.url());
        }
        if (data.webhookId() != null) {
            return ("Webhook " + data.webhookId() + ". " + reason).strip();
        }
        if (type == EventType.SIGNING_KEYS_CHANGED) {
            return "They were " + data.cause() + ". Access tokens are signed with " + data.signingKeyId() + ".";
        }
        if (type == EventType.KEY_ROTATED) {
            return "New secret " + data.prefix() + "… The old one "
                    + (data.graceEndsAt() != null
                            ? "was given until " + Formats.moment(data.graceEndsAt())
                            : "stopped at once")
                    + ".";
        }
        if (type == EventType.CREDITS_ADDED || type == EventType.CREDITS_SET) {
            return Formats.count(requireNonNull(data.amount()), "credit") + ".";
        }
        if (type == EventType.INSTALLATION_UPGRADED) {
            return "To level " + data.formatLevel() + ".";
        }
        return type == EventType.OWNER_KEYS_REVOKED
                ? Formats.count(requireNonNull(data.count()), "key") + ". " + reason
                : reason;
    }

    public List<Difference> differences() {
        return !title().equals(title(type))
                ? List.of()
                : changes().properties().stream()
                        .map(change -> new Difference(
                                change.getKey(),
                                shown(requireNonNull(data.previous()).path(change.getKey())),
                                shown(change.getValue())))
                        .toList();
    }

    private ObjectNode changes() {
        return data.changes() == null ? Json.object() : data.changes();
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
