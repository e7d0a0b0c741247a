package dev.keyward.cli.importing.columns;

import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a column can hold: each setting of {@link KeyField}, the route's other fields, and the marks by which other
 * systems take a key out of use. There is one instance for each, so they compare by identity.
 */
public final class ImportField {
    private static final List<ImportField> SETTINGS = KeyField.all().stream()
            .map(setting -> new ImportField(setting.json(), setting))
            .toList();

    public static final ImportField NAME = of(KeyField.NAME);
    public static final ImportField SCOPES = of(KeyField.SCOPES);
    public static final ImportField META = of(KeyField.META);
    public static final ImportField LIMITS = of(KeyField.LIMITS);
    public static final ImportField PRESET = of(KeyField.PRESET);
    public static final ImportField ALLOWED_IPS = of(KeyField.ALLOWED_IPS);
    public static final ImportField EXPIRES_AT = of(KeyField.EXPIRES_AT);
    public static final ImportField ENABLED = of(KeyField.ENABLED);

    public static final ImportField KEY = new ImportField("key", null);
    public static final ImportField SHA256 = new ImportField("sha256", null);
    public static final ImportField OWNER = new ImportField("owner", null);
    public static final ImportField PREFIX = new ImportField("prefix", null);
    public static final ImportField CREATED_AT = new ImportField("createdAt", null);
    public static final ImportField LAST_USED_AT = new ImportField("lastUsedAt", null);

    public static final ImportField DISABLED = new ImportField("disabled", null);
    public static final ImportField REVOKED = new ImportField("revoked", null);
    public static final ImportField STATUS = new ImportField("status", null);
    public static final ImportField CREDITS = new ImportField("credits", null);
    public static final ImportField REMAINING = new ImportField("remaining", null);
    public static final ImportField REFILL_AMOUNT = new ImportField("refillAmount", null);
    public static final ImportField REFILL_INTERVAL = new ImportField("refillInterval", null);
    public static final ImportField REFILL_DAY = new ImportField("refillDay", null);
    public static final ImportField RATE_LIMIT_ENABLED = new ImportField("rateLimitEnabled", null);
    public static final ImportField RATE_LIMIT_MAX = new ImportField("rateLimitMax", null);
    public static final ImportField RATE_LIMIT_WINDOW = new ImportField("rateLimitTimeWindow", null);

    /** Which set of keys a key belongs to, where the source accepts each set in another place. */
    public static final ImportField CONFIG_ID = new ImportField("configId", null);

    private static final List<ImportField> ALL = Stream.of(
                    List.of(KEY, SHA256, OWNER),
                    ofKinds(
                            FieldKind.NAME,
                            FieldKind.TEXT,
                            FieldKind.SCOPES,
                            FieldKind.PRESET,
                            FieldKind.META,
                            FieldKind.LIMITS),
                    List.of(PREFIX, CREATED_AT, LAST_USED_AT),
                    ofKinds(FieldKind.ADDRESSES, FieldKind.EXPIRY, FieldKind.SWITCH),
                    List.of(DISABLED, REVOKED, STATUS, CREDITS, REMAINING, REFILL_AMOUNT, REFILL_INTERVAL, REFILL_DAY),
                    List.of(RATE_LIMIT_ENABLED, RATE_LIMIT_MAX, RATE_LIMIT_WINDOW, CONFIG_ID))
            .flatMap(List::stream)
            .toList();

    private final String label;
    private final @Nullable KeyField setting;

    private ImportField(String label, @Nullable KeyField setting) {
        this.label = label;
        this.setting = setting;
    }

    /** Every field, in the order in which messages list them. */
    static List<ImportField> all() {
        return ALL;
    }

    /** The settings of these kinds, kind by kind. */
    public static List<ImportField> ofKinds(FieldKind... kinds) {
        return Stream.of(kinds)
                .flatMap(kind -> SETTINGS.stream().filter(field -> field.is(kind)))
                .toList();
    }

    /** A heading less its letter case, spaces and punctuation. */
    public static String plain(String heading) {
        StringBuilder plain = new StringBuilder();
        heading.toLowerCase(Locale.ROOT)
                .codePoints()
                .filter(Character::isLetterOrDigit)
                .forEach(plain::appendCodePoint);
        return plain.toString();
    }

    public static Optional<ImportField> named(String heading) {
        String plain = plain(heading);
        return ALL.stream().filter(field -> field.label.equalsIgnoreCase(plain)).findFirst();
    }

    public String label() {
        return label;
    }

    /** A mark may stand in several columns, and each of them counts. */
    public boolean isMark() {
        return this == ENABLED || this == DISABLED || this == REVOKED || this == STATUS;
    }

    /** Whether people write its values, so that any word may be one. */
    boolean isFreeText() {
        return this == OWNER || is(FieldKind.NAME) || is(FieldKind.TEXT);
    }

    private boolean is(FieldKind kind) {
        return setting != null && setting.kind() == kind;
    }

    private static ImportField of(KeyField setting) {
        return SETTINGS.get(KeyField.all().indexOf(setting));
    }
}
