package dev.keyward.dashboard.forms;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A field of a key or an owner, with its value. The field's kind says which accessor fits. */
public record Setting(Field field, @Nullable Object value) {
    private static final List<FieldKind> LIST_ORDER = List.of(
            FieldKind.PLAN,
            FieldKind.DAY_OF_MONTH,
            FieldKind.SCOPES,
            FieldKind.EXPIRY,
            FieldKind.LIMITS,
            FieldKind.ADDRESSES,
            FieldKind.META,
            FieldKind.NAME,
            FieldKind.TEXT);

    /** The settings in a list of details, but for those that the page shows elsewhere. */
    public static List<Setting> listed(List<? extends Field> fields, Record answer, Field... elsewhere) {
        return of(fields, answer).stream()
                .filter(setting -> !List.of(elsewhere).contains(setting.field))
                .sorted(Comparator.comparingInt(setting -> LIST_ORDER.indexOf(setting.field.kind())))
                .toList();
    }

    /** An owner's details, with opt-ins only where there are any to have. */
    public static List<Setting> ofOwner(Space space, OwnerAnswer owner) {
        return space.optInScopes().isEmpty() && owner.optInScopes().isEmpty()
                ? listed(OwnerField.all(), owner, OwnerField.OPT_IN_SCOPES)
                : listed(OwnerField.all(), owner);
    }

    /** The fields that have an input, with their values in a key's or an owner's answer, or none. A switch has a button of its own, and a preset only ticks scopes. */
    static List<Setting> of(List<? extends Field> fields, @Nullable Record answer) {
        return fields.stream()
                .filter(field -> field.kind() != FieldKind.SWITCH && field.kind() != FieldKind.PRESET)
                .map(field -> new Setting(field, answer == null ? null : component(answer, field.json())))
                .toList();
    }

    public boolean is(FieldKind kind) {
        return field.kind() == kind;
    }

    /** The label in a list of details, which has less room than a form. */
    public String shortLabel() {
        return field == KeyField.ALLOWED_IPS ? "Addresses" : field.label();
    }

    /** The value as its input shows it; empty if there is none. */
    public String text() {
        if (value == null) {
            return "";
        }
        return switch (field.kind()) {
            case NAME, TEXT, SWITCH, PRESET, PLAN, DAY_OF_MONTH -> value.toString();
            case SCOPES, ADDRESSES -> String.join(", ", words());
            case EXPIRY -> LocalDate.ofInstant((Instant) value, ZoneOffset.UTC).toString();
            case LIMITS -> Formats.limits(items(RateLimit.class));
            case META -> meta().isEmpty() ? "" : Formats.json(meta());
        };
    }

    /** Scopes or addresses. */
    public List<String> words() {
        return items(String.class);
    }

    public @Nullable Instant time() {
        return (Instant) value;
    }

    public @Nullable List<RateLimit> limits() {
        return value == null ? null : items(RateLimit.class);
    }

    ObjectNode meta() {
        return value == null ? Json.object() : (ObjectNode) value;
    }

    private <T> List<T> items(Class<T> type) {
        return value == null
                ? List.of()
                : ((List<?>) value).stream().map(type::cast).toList();
    }

    private static @Nullable Object component(Record answer, String name) {
        try {
            return answer.getClass().getMethod(name).invoke(answer);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(answer.getClass().getSimpleName() + " lacks the field " + name, e);
        }
    }
}
