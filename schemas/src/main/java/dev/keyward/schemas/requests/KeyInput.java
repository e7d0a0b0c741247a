package dev.keyward.schemas.requests;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.TimeParser;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the settings of a key from a request, and holds them against the space. */
public final class KeyInput {
    private static final Pattern SPAN =
            Pattern.compile("P(?=.)(\\d{1,12}D)?(T(?=.)(\\d{1,12}H)?(\\d{1,12}M)?(\\d{1,12}S)?)?");
    private static final Duration LONGEST_SPAN = Duration.ofDays(36_500);

    private static final List<KeyField> STORED = KeyField.stored();

    private final Space space;
    private final ScopeRules scopeRules;

    public KeyInput(Space space) {
        this.space = space;
        this.scopeRules = new ScopeRules(space);
    }

    /** The settings of a new key. Whoever made {@code fields} has decided which of them the caller may send. */
    public KeySettings settings(InputObject fields, Instant now) {
        ObjectNode settings = Json.object();
        for (KeyField field : STORED) {
            settings.putPOJO(field.json(), initial(field, fields, now));
        }
        return Json.read(settings, KeySettings.class);
    }

    /**
     * A merge patch over {@link KeySettings}, in which every value is valid and in its stored form. What the key has
     * already is not held against the space, which may have changed since.
     *
     * @param arrivedAt when the key was made or imported, from which its lifetime counts
     */
    public ObjectNode patch(SettingsPatch asked, KeySettings current, Instant arrivedAt, Instant now) {
        InputObject fields = asked.fields(KeyField.all());
        ObjectNode patch = Json.object();
        for (KeyField field : STORED) {
            if (fields.mentions(field.json())
                    || (field == KeyField.SCOPES && fields.optional("preset").isPresent())) {
                patch.set(field.json(), Json.tree(changed(field, fields, current, arrivedAt, now)));
            }
        }
        return patch;
    }

    /** The field's value on a new key. */
    private @Nullable Object initial(KeyField field, InputObject fields, Instant now) {
        boolean given = fields.optional(field.json()).isPresent();
        return switch (field.kind()) {
            case SCOPES -> requireSome(fields, namedScopes(fields, List.of()).orElse(space.defaultScopes()));
            case EXPIRY -> given ? expiry(fields, now, now) : defaultExpiry(fields, now);
            case SWITCH -> fields.bool(field.json(), true);
            case META -> given ? SimpleFieldReader.read(field, fields) : Json.object();
            case LIMITS -> fields.orNull(field.json(), scopeRules::readLimits);
            default -> SimpleFieldReader.read(field, fields);
        };
    }

    /** The field's value in a patch that mentions it. */
    private @Nullable Object changed(
            KeyField field, InputObject fields, KeySettings current, Instant arrivedAt, Instant now) {
        return switch (field.kind()) {
            case SCOPES -> {
                List<String> scopes = namedScopes(fields, current.scopes()).orElse(List.of());
                yield scopes.equals(current.scopes()) ? scopes : requireSome(fields, scopes);
            }
            case EXPIRY ->
                Objects.equals(fields.orNull(field.json(), given -> timeOrSpan(given, now)), current.expiresAt())
                        ? current.expiresAt()
                        : expiry(fields, arrivedAt, now);
            case SWITCH -> fields.at(field.json()).bool();
            case LIMITS -> fields.orNull(field.json(), scopeRules::readLimits);
            default -> SimpleFieldReader.read(field, fields);
        };
    }

    private Optional<List<String>> namedScopes(InputObject fields, List<String> held) {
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

    private List<String> requireSome(InputObject fields, List<String> scopes) {
        if (scopes.isEmpty() && (space.scopes() != null || space.id().equals(Space.ADMIN))) {
            throw fields.at("scopes").invalid("needs at least one scope in this space.");
        }
        return scopes;
    }

    private @Nullable Instant defaultExpiry(InputObject fields, Instant now) {
        if (space.keys().expiry() == Space.Expiry.REQUIRED) {
            throw fields.at("expiresAt").invalid("is required in this space, such as 2031-05-01.");
        }
        return latestExpiry(now);
    }

    private @Nullable Instant expiry(InputObject fields, Instant arrivedAt, Instant now) {
        InputValue value = fields.at("expiresAt");
        Instant expiry = fields.orNull("expiresAt", given -> timeOrSpan(given, now));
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

    /** A span counts from now. So a retry has the same body, and the caller's clock plays no part. */
    private static Instant timeOrSpan(InputValue value, Instant now) {
        if (!value.json().asText().startsWith("P")) {
            return TimeParser.endOf(value);
        }
        Duration span = Duration.parse(value.text(SPAN, "a time, a date, or a span such as P30D or PT12H"));
        if (span.isZero() || span.compareTo(LONGEST_SPAN) > 0) {
            throw value.invalid("must be a span from 1 second to " + LONGEST_SPAN.toDays() + " days.");
        }
        return now.plus(span).truncatedTo(ChronoUnit.MILLIS);
    }

    private @Nullable Instant latestExpiry(Instant arrivedAt) {
        Integer days = space.keys().maxLifetimeDays();
        return days == null ? null : arrivedAt.plus(Duration.ofDays(days));
    }
}
