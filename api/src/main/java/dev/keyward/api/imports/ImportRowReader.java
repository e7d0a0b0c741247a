package dev.keyward.api.imports;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.credits.Grant;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.SpreadsheetDamage;
import dev.keyward.schemas.input.TimeParser;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.requests.KeyInput;
import dev.keyward.schemas.requests.NewKey;
import dev.keyward.schemas.requests.OwnerInput;
import dev.keyward.schemas.spaces.Space;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one row of an import. */
final class ImportRowReader {
    private static final int MIN_SECRET_CHARACTERS = 16;
    private static final int MAX_PREFIX_CHARACTERS = 40;
    /** The exporting system's clock may be a little ahead. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

    private static final Pattern DECIMAL = Pattern.compile("\\d{1,15}(\\.\\d{1,20})?([eE]\\+?\\d{1,2})?");
    private static final Digest OF_NOTHING = Digest.of(new byte[0]);
    private static final List<String> FIELDS = Stream.of(
                    NewKey.FIELDS,
                    List.of("key", "sha256"),
                    Field.names(KeyField.all()),
                    List.of("prefix", "createdAt", "lastUsedAt", "revoked"))
            .flatMap(List::stream)
            .distinct()
            .toList();

    private final KeyInput keyInput;
    private final Instant now;

    ImportRowReader(Space space, Instant now) {
        this.keyInput = new KeyInput(space);
        this.now = now.truncatedTo(ChronoUnit.MILLIS);
    }

    ImportRow read(JsonNode row) {
        if (row.isMissingNode()) {
            throw new RefusedException(
                    ErrorCode.TOO_LARGE, "An entry may have at most 20,000 values and brackets, and its 'meta' 8 KiB.");
        }
        if (!row.isObject()) {
            throw new RefusedException(ErrorCode.INVALID_REQUEST, "Each entry of 'keys' must be an object, in braces.");
        }
        tidy((ObjectNode) row);
        InputObject fields = InputObject.of(row, FIELDS);
        fields.optional("key").ifPresent(key -> refuseCopies(fields, secret(key)));
        String owner = OwnerInput.name(undamaged(fields.required("owner")));
        Digest digest = digest(fields);
        Instant createdAt = requireNonNullElse(fields.orNull("createdAt", this::past), now);
        // A key that has run out moves in as expired, but only if the row shows that it once was valid.
        Instant expiresAt = fields.orNull("expiresAt", TimeParser::endOf);
        Instant judgedAt =
                expiresAt != null && expiresAt.isBefore(now) && expiresAt.isAfter(createdAt) ? expiresAt : now;
        KeySettings settings = keyInput.settings(fields, judgedAt);
        return new ImportRow(
                owner,
                new Change.KeyImported(
                        KeyId.random(),
                        digest,
                        prefix(fields, digest),
                        settings,
                        createdAt,
                        fields.orNull("lastUsedAt", this::past)),
                fields.orNull("credits", Grant::readBalance));
    }

    /** The digest of a row that is marked revoked. Nothing of such a row is stored, so its other values are not judged. */
    static Optional<Digest> revoked(JsonNode row) {
        if (!row.hasNonNull("revoked")) {
            return Optional.empty();
        }
        InputObject fields = InputObject.of(row, FIELDS);
        return fields.bool("revoked", false) ? digestIn(row).or(() -> Optional.of(digest(fields))) : Optional.empty();
    }

    /** The digest that a row gives, whatever else is wrong with it. */
    static Optional<Digest> digestIn(JsonNode row) {
        return row.path("key").isTextual()
                ? Optional.of(Secret.of(row.path("key").textValue()).digest())
                : Digest.parse(row.path("sha256").asText().strip());
    }

    /** Exports write null for "no scopes", which must not give the space's defaults, and 1200.0 for a whole number. */
    private static void tidy(ObjectNode row) {
        if (row.path("scopes").isNull() && !row.hasNonNull("preset")) {
            row.putArray("scopes");
        }
        for (JsonNode limit : row.path("limits")) {
            for (Map.Entry<String, JsonNode> field : limit.properties()) {
                JsonNode value = field.getValue();
                if (value.isPojo() && DECIMAL.matcher(value.asText()).matches()) {
                    BigDecimal number = new BigDecimal(value.asText());
                    if (number.compareTo(BigDecimal.valueOf(number.longValue())) == 0) {
                        field.setValue(LongNode.valueOf(number.longValue()));
                    }
                }
            }
        }
    }

    private static InputValue undamaged(InputValue value) {
        SpreadsheetDamage.of(value.json().asText()).ifPresent(damage -> {
            throw value.invalid(damage);
        });
        return value;
    }

    /** Every other field is stored in the clear, and for good. */
    private static void refuseCopies(InputObject fields, Secret secret) {
        // Compared as JSON, which reaches into lists and objects, and escapes both sides alike.
        String quoted = TextNode.valueOf(secret.reveal()).toString();
        String escaped = quoted.substring(1, quoted.length() - 1);
        for (String name : FIELDS) {
            InputValue value = fields.at(name);
            if (!name.equals("key") && value.json().toString().contains(escaped)) {
                throw value.invalid("gives away the secret, which would then be stored. Take the secret out of it.");
            }
        }
    }

    private Instant past(InputValue value) {
        Instant time = TimeParser.startOf(value);
        if (time.isAfter(now.plus(CLOCK_SKEW))) {
            throw value.invalid("is in the future. Check its time zone.");
        }
        return time;
    }

    private static Digest digest(InputObject fields) {
        if (fields.optional("key").isPresent() == fields.optional("sha256").isPresent()) {
            throw fields.at("key").invalid("or 'sha256' is required, and only one of them.");
        }
        return fields.optional("key")
                .map(value -> secret(value).digest())
                .orElseGet(() -> sha256(fields.required("sha256")));
    }

    private static Secret secret(InputValue value) {
        Secret secret = Secret.of(undamaged(value).text(Secret.MAX_CHARACTERS));
        if (secret.reveal().codePoints().count() < MIN_SECRET_CHARACTERS) {
            throw value.invalid(
                    "must have at least " + MIN_SECRET_CHARACTERS + " characters: a shorter secret can be guessed.");
        }
        return secret;
    }

    private static Digest sha256(InputValue value) {
        String text = value.json().isTextual() ? value.json().textValue().strip() : "";
        Digest digest = Digest.parse(text)
                .orElseThrow(() -> value.invalid(
                        "must be a SHA-256 digest: 64 hex digits, or 43 characters of base64 or base64url."));
        if (digest.equals(OF_NOTHING)) {
            throw value.invalid("is the digest of empty text. Check the export.");
        }
        return digest;
    }

    /** A prefix is stored in the clear, so it must leave most of the secret unknown. */
    private static @Nullable String prefix(InputObject fields, Digest digest) {
        String prefix = fields.orNull("prefix", value -> value.text(MAX_PREFIX_CHARACTERS));
        String secret = fields.orNull("key", value -> secret(value).reveal());
        if (prefix != null
                && (Secret.of(prefix).digest().equals(digest)
                        || (secret != null
                                && secret.contains(prefix)
                                && secret.length() - prefix.length() < MIN_SECRET_CHARACTERS / 2))) {
            throw fields.at("prefix").invalid("gives away the secret. Send only its first few characters.");
        }
        if (prefix == null && secret != null) {
            return secret.substring(
                    0, secret.offsetByCodePoints(0, Math.min(8, secret.codePointCount(0, secret.length()) / 4)));
        }
        return prefix;
    }
}
