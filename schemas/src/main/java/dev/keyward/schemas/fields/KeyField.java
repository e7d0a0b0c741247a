package dev.keyward.schemas.fields;

import dev.keyward.schemas.input.TextLimits;
import dev.keyward.schemas.keys.KeySettings;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a caller can set on a key. Each but the preset is a component of {@link KeySettings}. */
public enum KeyField implements Field {
    NAME("name", "Name", FieldKind.NAME, SetBy.ANYONE, TextLimits.MAX_NAME_CHARACTERS),
    DESCRIPTION("description", "Description", FieldKind.TEXT, SetBy.ANYONE, TextLimits.MAX_DESCRIPTION_CHARACTERS),
    SCOPES("scopes", "Scopes", FieldKind.SCOPES, SetBy.ANYONE),
    PRESET("preset", "Preset", FieldKind.PRESET, SetBy.ANYONE),
    ENABLED("enabled", "Enabled", FieldKind.SWITCH, SetBy.PATCH_OR_IMPORT),
    EXPIRES_AT("expiresAt", "Expires", FieldKind.EXPIRY, SetBy.ANYONE),
    META("meta", "Metadata", FieldKind.META, SetBy.ADMIN),
    LIMITS("limits", "Rate limits", FieldKind.LIMITS, SetBy.ADMIN),
    ALLOWED_IPS("allowedIps", "Allowed addresses", FieldKind.ADDRESSES, SetBy.ANYONE);

    /** Who may set a field on a new key. An administrator can patch and import every field. */
    private enum SetBy {
        ANYONE,
        ADMIN,
        PATCH_OR_IMPORT
    }

    private final String json;
    private final String label;
    private final FieldKind kind;
    private final SetBy setBy;
    private final int maxCharacters;

    KeyField(String json, String label, FieldKind kind, SetBy setBy) {
        this(json, label, kind, setBy, 0);
    }

    KeyField(String json, String label, FieldKind kind, SetBy setBy, int maxCharacters) {
        this.json = json;
        this.label = label;
        this.kind = kind;
        this.setBy = setBy;
        this.maxCharacters = maxCharacters;
    }

    public static List<KeyField> all() {
        return List.of(values());
    }

    /** The fields that a key keeps. */
    public static List<KeyField> stored() {
        return where(field -> field.kind != FieldKind.PRESET);
    }

    /** What an administrator may set on a new key. */
    public static List<KeyField> ofAdminsNewKey() {
        return where(field -> field.setBy != SetBy.PATCH_OR_IMPORT);
    }

    /** What an end user may set on a new key. */
    public static List<KeyField> ofUsersNewKey() {
        return where(field -> field.setBy == SetBy.ANYONE);
    }

    /** Every field, in the order of {@link FieldKind}. */
    public static List<KeyField> accessFirst() {
        return Stream.of(values()).sorted(Comparator.comparing(KeyField::kind)).toList();
    }

    @Override
    public String json() {
        return json;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public FieldKind kind() {
        return kind;
    }

    @Override
    public int maxCharacters() {
        return maxCharacters;
    }

    private static List<KeyField> where(Predicate<KeyField> test) {
        return Stream.of(values()).filter(test).toList();
    }
}
