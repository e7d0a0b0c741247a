package dev.keyward.cli.importing.convert;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.cli.importing.columns.BadRowException;
import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.importing.columns.ColumnMapping;
import dev.keyward.cli.importing.columns.DateParser;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.SpreadsheetDamage;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.requests.RowFingerprint;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a row of a file into a row of the route, or throws {@link BadRowException}. */
public final class RowConverter {
    private static final int MIN_HIDDEN_CHARACTERS = 8;

    private static final List<ImportField> TEXTS =
            settingsAnd(List.of(ImportField.PREFIX), FieldKind.TEXT, FieldKind.PRESET);
    private static final List<ImportField> LISTS = ImportField.ofKinds(FieldKind.SCOPES, FieldKind.ADDRESSES);
    private static final List<ImportField> OBJECTS = ImportField.ofKinds(FieldKind.META);
    private static final List<ImportField> LIMITS = ImportField.ofKinds(FieldKind.LIMITS);
    private static final List<ImportField> TIMES =
            settingsAnd(List.of(ImportField.CREATED_AT, ImportField.LAST_USED_AT), FieldKind.EXPIRY);

    private final ColumnMapping columns;
    private final DateParser dates;
    private final @Nullable String defaultOwner;
    private final List<String> defaultScopes;

    public RowConverter(
            ColumnMapping columns, DateParser dates, @Nullable String defaultOwner, List<String> defaultScopes) {
        this.columns = columns;
        this.dates = dates;
        this.defaultOwner = defaultOwner;
        this.defaultScopes = defaultScopes;
    }

    /** The digest that a row gives, whatever else is wrong with it. */
    public static @Nullable Digest digestIn(Row row) {
        try {
            return row.text(ImportField.SHA256)
                    .flatMap(SecretParser::digest)
                    .or(() -> row.id(ImportField.KEY)
                            .map(secret -> Secret.of(secret).digest()))
                    .orElse(null);
        } catch (BadRowException unreadable) {
            return null;
        }
    }

    public ObjectNode convert(Row row, Consumer<RowNote> notes) {
        NonKeyCredentials.refuse(row);
        row.layout().clash().ifPresent(problem -> {
            throw new BadRowException(problem);
        });
        Optional<String> secret = row.id(ImportField.KEY);
        ObjectNode key = Json.object().put("sha256", digest(row, secret, notes).toHex());
        row.layout().unread().forEach(column -> column.check(row, columns, dates));
        key.put(
                "owner",
                row.id(ImportField.OWNER)
                        .or(() -> Optional.ofNullable(defaultOwner))
                        .orElseThrow(() -> new BadRowException(
                                ImportField.OWNER,
                                "is missing. Name its column with --column owner=HEADING, or give --owner.")));
        key.put("name", row.text(ImportField.NAME).orElse(RowFingerprint.NO_NAME));
        for (ImportField field : TEXTS) {
            row.text(field).ifPresent(text -> key.put(field.label(), text));
        }
        for (ImportField field : LISTS) {
            row.value(field).ifPresent(value -> key.set(field.label(), CellParser.list(field, value)));
        }
        checkScopes(row, key.path("scopes"));
        if (!key.has("scopes") && !key.has("preset") && !defaultScopes.isEmpty()) {
            defaultScopes.forEach(key.putArray("scopes")::add);
        }
        for (ImportField field : OBJECTS) {
            row.value(field)
                    .ifPresent(value -> key.set(field.label(), CellParser.json(field, value, "{\"plan\": \"pro\"}")));
        }
        for (ImportField field : LIMITS) {
            row.value(field).ifPresent(value -> key.set(field.label(), CellParser.limits(field, value)));
        }
        if (!key.has("limits")) {
            carryRateLimit(row, key);
        }
        CreditsAtSource.carry(row, key, notes);
        for (ImportField field : TIMES) {
            Optional.ofNullable(dates.read(row, field)).ifPresent(time -> key.put(field.label(), time));
        }
        if (!KeyStatusAtSource.isEnabled(row, key.path("expiresAt").asText())) {
            key.put("enabled", false);
        }
        secret.ifPresent(text -> refuseCopies(key, text));
        RowNote.CUT_TO_FIT.forEach(field -> cut(key, field, notes));
        return key;
    }

    private Digest digest(Row row, Optional<String> secret, Consumer<RowNote> notes) {
        Optional<Digest> given = row.text(ImportField.SHA256).map(SecretParser::fromDigest);
        if (secret.isEmpty()) {
            return given.orElseThrow(() -> new BadRowException("The row has no 'key' and no 'sha256'."
                    + (row.layout().hasSecret()
                            ? ""
                            : row.layout().headings().contains("value")
                                    ? " If 'value' is the secret, as from AWS, give --column key=value."
                                    : " Name its field with --column key=NAME or --column sha256=NAME.")));
        }
        Digest digest = SecretParser.fromSecret(secret.get());
        if (given.isPresent()) {
            if (!given.get().equals(digest)) {
                throw new BadRowException(
                        "'sha256' is not the digest of 'key'. Leave one out, with --column key= or --column sha256=.");
            }
        } else if (SecretParser.looksLikeDigest(secret.get())
                || SecretParser.looksHashedOrMasked(secret.get())
                || SecretParser.looksLikeWords(secret.get())) {
            if (!columns.isChosen(ImportField.KEY)) {
                throw doubt(secret.get(), row.heading(ImportField.KEY));
            }
            notes.accept(RowNote.DOUBTFUL_SECRET);
        }
        return digest;
    }

    private static BadRowException doubt(String secret, String heading) {
        String problem = SecretParser.looksLikeDigest(secret)
                ? "looks like a SHA-256 digest. If it is one, use --column sha256=" + heading + "."
                : SecretParser.looksLikeWords(secret)
                        ? "has spaces, like a name. Check that the row's columns are those of the header."
                        : "looks masked, or hashed by something other than SHA-256, and such a key cannot be imported.";
        return new BadRowException(
                ImportField.KEY, problem + " If it is the secret itself, use --column key=" + heading + ".");
    }

    private void checkScopes(Row row, JsonNode scopes) {
        for (JsonNode scope : scopes) {
            // Most other damage leaves no scope of that name, but an error such as #N/A is one.
            if (scope.asText().startsWith("#")) {
                SpreadsheetDamage.of(scope.asText()).ifPresent(damage -> {
                    throw new BadRowException(ImportField.SCOPES, damage);
                });
            }
            if (scope.asText().contains("*")
                    && !columns.isChosen(ImportField.SCOPES)
                    && ImportField.named(row.heading(ImportField.SCOPES)).isEmpty()) {
                throw new BadRowException(
                        ("'%1$s' has a *, which would be a wildcard here. If it was one at the source too,"
                                        + " give --column scopes=%1$s.")
                                .formatted(row.heading(ImportField.SCOPES)));
            }
        }
    }

    /** better-auth's limit of a key, whose window is in milliseconds. */
    private static void carryRateLimit(Row row, ObjectNode key) {
        if (row.text(ImportField.RATE_LIMIT_ENABLED).filter(CellParser::isNo).isPresent()) {
            return;
        }
        CellParser.number(row, ImportField.RATE_LIMIT_WINDOW)
                .map(millis -> millis.movePointLeft(3).setScale(0, RoundingMode.CEILING))
                .ifPresent(seconds -> CellParser.number(row, ImportField.RATE_LIMIT_MAX)
                        .map(BigDecimal::toBigInteger)
                        .ifPresent(limit -> key.putArray("limits")
                                .addObject()
                                .put("limit", limit)
                                .put("windowSeconds", seconds.toBigInteger())));
    }

    private static void refuseCopies(ObjectNode key, String secret) {
        // The server sees only the digest, so it cannot tell this.
        String prefix = key.path("prefix").asText();
        if (secret.contains(prefix) && secret.length() - prefix.length() < MIN_HIDDEN_CHARACTERS) {
            throw new BadRowException(
                    ImportField.PREFIX,
                    "gives away most of the secret. Shorten it, or leave it out with --column prefix=.");
        }
        for (Map.Entry<String, JsonNode> field : key.properties()) {
            JsonNode value = field.getValue();
            if ((value.isTextual() ? value.textValue() : value.toString()).contains(secret)) {
                throw new BadRowException(
                        "'%s' repeats the secret, which would then be stored. Leave it out with --column %s=."
                                .formatted(field.getKey(), field.getKey()));
            }
        }
    }

    private static void cut(ObjectNode key, KeyField field, Consumer<RowNote> notes) {
        String text = key.path(field.json()).asText();
        if (text.codePointCount(0, text.length()) > field.maxCharacters()) {
            key.put(field.json(), text.substring(0, text.offsetByCodePoints(0, field.maxCharacters())));
            notes.accept(RowNote.cut(field));
        }
    }

    private static List<ImportField> settingsAnd(List<ImportField> others, FieldKind... kinds) {
        return Stream.concat(ImportField.ofKinds(kinds).stream(), others.stream())
                .toList();
    }
}
