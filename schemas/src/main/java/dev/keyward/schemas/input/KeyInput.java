package dev.keyward.schemas.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.AddressRanges;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the settings of a key from a request, and holds them against the space. */
public final class KeyInput {
    public static final int MAX_NAME_CHARACTERS = 100;
    public static final int MAX_DESCRIPTION_CHARACTERS = 500;
    public static final int MAX_SCOPES = 200;

    private final Space space;
    private final ScopeRules scopeRules;

    public KeyInput(Space space) {
        this.space = space;
        this.scopeRules = new ScopeRules(space);
    }

    /** The settings of a new key. The route decides, by the fields it knows, which of them a caller may send. */
    public KeySettings settings(Fields fields, Instant now) {
        return new KeySettings(
                name(fields),
                description(fields),
                scopes(fields),
                fields.bool("enabled", true),
                fields.optional("meta").map(Meta::read).orElseGet(Json::object),
                fields.orNull("limits", RateLimit::readList),
                fields.orNull("allowedIps", AddressRanges::readAllowList),
                fields.optional("expiresAt").isPresent() ? expiry(fields, now, now) : defaultExpiry(fields, now));
    }

    /**
     * A merge patch over {@link KeySettings}, in which every value is valid and in its stored form. What the key has
     * already is not held against the space, which may have changed since.
     *
     * @param arrivedAt when the key was made or imported, from which its lifetime counts
     */
    public ObjectNode patch(JsonNode body, KeySettings current, Instant arrivedAt, Instant now) {
        Fields fields = Fields.of(
                body,
                "name",
                "description",
                "scopes",
                "preset",
                "enabled",
                "expiresAt",
                "meta",
                "limits",
                "allowedIps");
        Patch patch = new Patch(fields)
                .take("name", () -> name(fields))
                .take("description", () -> description(fields))
                .take("enabled", () -> fields.at("enabled").bool())
                .take(
                        "expiresAt",
                        () -> Objects.equals(fields.orNull("expiresAt", Times::endOf), current.expiresAt())
                                ? current.expiresAt()
                                : expiry(fields, arrivedAt, now))
                .take("limits", () -> fields.orNull("limits", RateLimit::readList))
                .take("allowedIps", () -> fields.orNull("allowedIps", AddressRanges::readAllowList))
                .takeMeta();
        if (fields.mentions("scopes") || fields.optional("preset").isPresent()) {
            List<String> scopes = namedScopes(fields, current.scopes()).orElse(List.of());
            patch.json()
                    .set("scopes", Json.tree(scopes.equals(current.scopes()) ? scopes : requireSome(fields, scopes)));
        }
        return patch.json();
    }

    private static String name(Fields fields) {
        String name = fields.required("name").text(MAX_NAME_CHARACTERS);
        if (name.isBlank()) {
            throw fields.at("name").invalid("must have more than white space.");
        }
        return name;
    }

    private static @Nullable String description(Fields fields) {
        return fields.optional("description")
                .filter(value -> !"".equals(value.json().textValue()))
                .map(value -> value.text(MAX_DESCRIPTION_CHARACTERS))
                .orElse(null);
    }

    private List<String> scopes(Fields fields) {
        return requireSome(fields, namedScopes(fields, List.of()).orElse(space.defaultScopes()));
    }

    private Optional<List<String>> namedScopes(Fields fields, List<String> held) {
        if (fields.optional("preset").isEmpty()) {
            return fields.optional("scopes").map(value -> scopeRules.readHeld(value, held));
        }
        if (fields.optional("scopes").isPresent()) {
            throw fields.at("preset").invalid("cannot be sent with 'scopes'. Send one of them.");
        }
        if (space.presets().isEmpty()) {
            throw fields.at("preset").invalid("cannot be used: this space has no presets. Send 'scopes'.");
        }
        String preset =
                fields.required("preset").oneOf(List.copyOf(space.presets().keySet()));
        return Optional.ofNullable(space.presets().get(preset));
    }

    private List<String> requireSome(Fields fields, List<String> scopes) {
        if (scopes.isEmpty() && (space.scopes() != null || space.id().equals(Space.ADMIN))) {
            throw fields.at("scopes").invalid("needs at least one scope in this space.");
        }
        return scopes;
    }

    private @Nullable Instant defaultExpiry(Fields fields, Instant now) {
        if (space.keys().expiry() == Space.Expiry.REQUIRED) {
            throw fields.at("expiresAt").invalid("is required in this space, such as 2031-05-01.");
        }
        return latestExpiry(now);
    }

    private @Nullable Instant expiry(Fields fields, Instant arrivedAt, Instant now) {
        Value value = fields.at("expiresAt");
        Instant expiry = fields.orNull("expiresAt", Times::endOf);
        Instant latest = latestExpiry(arrivedAt);
        if (expiry == null) {
            if (latest != null || space.keys().expiry() == Space.Expiry.REQUIRED) {
                throw value.invalid("cannot be cleared: keys in this space must expire.");
            }
        } else if (space.keys().expiry() == Space.Expiry.NEVER) {
            throw value.invalid("cannot be set: keys in this space never expire.");
        } else if (expiry.isBefore(now)) {
            throw value.invalid("is in the past. Give a later time, such as "
                    + now.plus(Duration.ofDays(30)).truncatedTo(ChronoUnit.DAYS) + ".");
        } else if (latest != null && expiry.isAfter(latest)) {
            throw value.invalid("must be " + latest + " or sooner: keys in this space live at most "
                    + space.keys().maxLifetimeDays() + " days.");
        }
        return expiry;
    }

    private @Nullable Instant latestExpiry(Instant arrivedAt) {
        Integer days = space.keys().maxLifetimeDays();
        return days == null ? null : arrivedAt.plus(Duration.ofDays(days));
    }
}
