package dev.keyward.app.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.input.SpreadsheetDamage;
import dev.keyward.schemas.input.TextLimits;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.requests.RowFingerprint;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a row of a file into a row of the route, or throws {@link BadRow}. */
final class Translation {
    private static final int MIN_HIDDEN_CHARACTERS = 8;

    private final Columns columns;
    private final Moments moments;
    private final @Nullable String defaultOwner;
    private final List<String> defaultScopes;

    Translation(Columns columns, Moments moments, @Nullable String defaultOwner, List<String> defaultScopes) {
        this.columns = columns;
        this.moments = moments;
        this.defaultOwner = defaultOwner;
        this.defaultScopes = defaultScopes;
    }

    /** The digest that a row gives, whatever else is wrong with it. */
    static @Nullable Digest digestIn(Row row) {
        try {
            return row.text(Field.SHA256)
                    .flatMap(Secrets::digest)
                    .or(() -> row.id(Field.KEY).map(secret -> Secret.of(secret).digest()))
                    .orElse(null);
        } catch (BadRow unreadable) {
            return null;
        }
    }

    ObjectNode translate(Row row, Consumer<Note> notes) {
        OtherCredentials.refuse(row);
        row.layout().clash().ifPresent(problem -> {
            throw new BadRow(problem);
        });
        Optional<String> secret = row.id(Field.KEY);
        ObjectNode key = Json.object().put("sha256", digest(row, secret, notes).toHex());
        row.layout().unread().forEach(column -> column.check(row, columns, moments));
        key.put(
                "owner",
                row.id(Field.OWNER)
                        .or(() -> Optional.ofNullable(defaultOwner))
                        .orElseThrow(() -> new BadRow(
                                Field.OWNER,
                                "is missing. Name its column with --column owner=HEADING, or give --owner.")));
        key.put("name", row.text(Field.NAME).orElse(RowFingerprint.NO_NAME));
        for (Field field : List.of(Field.DESCRIPTION, Field.PRESET, Field.PREFIX)) {
            row.text(field).ifPresent(text -> key.put(field.label(), text));
        }
        for (Field field : List.of(Field.SCOPES, Field.ALLOWED_IPS)) {
            row.value(field).ifPresent(value -> key.set(field.label(), Cells.list(field, value)));
        }
        checkScopes(row, key.path("scopes"));
        if (!key.has("scopes") && !key.has("preset") && !defaultScopes.isEmpty()) {
            defaultScopes.forEach(key.putArray("scopes")::add);
        }
        row.value(Field.META).ifPresent(value -> key.set("meta", Cells.json(Field.META, value, "{\"plan\": \"pro\"}")));
        row.value(Field.LIMITS).ifPresent(value -> key.set("limits", Cells.limits(value)));
        if (!key.has("limits")) {
            carryRateLimit(row, key);
        }
        for (Field field : List.of(Field.EXPIRES_AT, Field.CREATED_AT, Field.LAST_USED_AT)) {
            Optional.ofNullable(moments.read(row, field)).ifPresent(time -> key.put(field.label(), time));
        }
        if (!Standing.isEnabled(row, key.path("expiresAt").asText(), notes)) {
            key.put("enabled", false);
        }
        secret.ifPresent(text -> refuseCopies(key, text));
        cut(key, "name", TextLimits.MAX_NAME_CHARACTERS, () -> notes.accept(Note.NAME_CUT));
        cut(key, "description", TextLimits.MAX_DESCRIPTION_CHARACTERS, () -> notes.accept(Note.DESCRIPTION_CUT));
        return key;
    }

    private Digest digest(Row row, Optional<String> secret, Consumer<Note> notes) {
        Optional<Digest> given = row.text(Field.SHA256).map(Secrets::fromDigest);
        if (secret.isEmpty()) {
            return given.orElseThrow(() -> new BadRow("The row has no 'key' and no 'sha256'."
                    + (row.layout().hasSecret()
                            ? ""
                            : row.layout().headings().contains("value")
                                    ? " If 'value' is the secret, as from AWS, give --column key=value."
                                    : " Name its field with --column key=NAME or --column sha256=NAME.")));
        }
        Digest digest = Secrets.fromSecret(secret.get());
        if (given.isPresent()) {
            if (!given.get().equals(digest)) {
                throw new BadRow(
                        "'sha256' is not the digest of 'key'. Leave one out, with --column key= or --column sha256=.");
            }
        } else if (Secrets.looksLikeDigest(secret.get())
                || Secrets.looksHashedOrMasked(secret.get())
                || Secrets.looksLikeWords(secret.get())) {
            if (!columns.isChosen(Field.KEY)) {
                throw doubt(secret.get(), row.heading(Field.KEY));
            }
            notes.accept(Note.DOUBTFUL_SECRET);
        }
        return digest;
    }

    private static BadRow doubt(String secret, String heading) {
        String problem = Secrets.looksLikeDigest(secret)
                ? "looks like a SHA-256 digest. If it is one, use --column sha256=" + heading + "."
                : Secrets.looksLikeWords(secret)
                        ? "has spaces, like a name. Check that the row's columns are those of the header."
                        : "looks masked, or hashed by something other than SHA-256, and such a key cannot be imported.";
        return new BadRow(Field.KEY, problem + " If it is the secret itself, use --column key=" + heading + ".");
    }

    private void checkScopes(Row row, JsonNode scopes) {
        for (JsonNode scope : scopes) {
            // Most other damage leaves no scope of that name, but an error such as #N/A is one.
            if (scope.asText().startsWith("#")) {
                SpreadsheetDamage.of(scope.asText()).ifPresent(damage -> {
                    throw new BadRow(Field.SCOPES, damage);
                });
            }
            if (scope.asText().contains("*")
                    && !columns.isChosen(Field.SCOPES)
                    && Field.named(row.heading(Field.SCOPES)).isEmpty()) {
                throw new BadRow(("'%1$s' has a *, which would be a wildcard here. If it was one at the source too,"
                                + " give --column scopes=%1$s.")
                        .formatted(row.heading(Field.SCOPES)));
            }
        }
    }

    /** better-auth's limit of a key, whose window is in milliseconds. */
    private static void carryRateLimit(Row row, ObjectNode key) {
        if (row.text(Field.RATE_LIMIT_ENABLED).filter(Cells::isNo).isPresent()) {
            return;
        }
        Cells.number(row, Field.RATE_LIMIT_WINDOW)
                .map(millis -> millis.movePointLeft(3).setScale(0, RoundingMode.CEILING))
                .ifPresent(seconds -> Cells.number(row, Field.RATE_LIMIT_MAX)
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
            throw new BadRow(
                    Field.PREFIX, "gives away most of the secret. Shorten it, or leave it out with --column prefix=.");
        }
        for (Map.Entry<String, JsonNode> field : key.properties()) {
            JsonNode value = field.getValue();
            if ((value.isTextual() ? value.textValue() : value.toString()).contains(secret)) {
                throw new BadRow("'%s' repeats the secret, which would then be stored. Leave it out with --column %s=."
                        .formatted(field.getKey(), field.getKey()));
            }
        }
    }

    private static void cut(ObjectNode key, String field, int maxCharacters, Runnable onCut) {
        String text = key.path(field).asText();
        if (text.codePointCount(0, text.length()) > maxCharacters) {
            key.put(field, text.substring(0, text.offsetByCodePoints(0, maxCharacters)));
            onCut.run();
        }
    }
}
