package dev.keyward.api.imports;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.requests.RowFingerprint;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Holds a row of an import against the key that already has its secret. An import changes no key, and says so. */
final class StoredKeyCheck {
    private static final List<KeyField> FIELDS = KeyField.accessFirst();

    private StoredKeyCheck() {}

    /** Null if the key is as the row describes it. What the row leaves to the space's defaults is not compared. */
    static @Nullable Refusal ofRow(JsonNode row, KeySettings wanted, Key key, Instant now) {
        ObjectNode asked = Json.objectOf(wanted);
        ObjectNode stored = Json.objectOf(key.settings());
        List<String> fields = FIELDS.stream()
                .filter(field -> !agrees(field, row, asked.path(field.json()), stored.path(field.json())))
                .map(KeyField::json)
                .toList();
        if (fields.isEmpty()) {
            return null;
        }
        return new Refusal(
                ErrorCode.CONFLICT,
                "The key " + key.id() + " has this secret, and differs in " + RowFingerprint.quoted(fields)
                        + ". An import changes no key, so it " + standing(key, now)
                        + ". Change it with 'keyward keys update', or correct the row.",
                fields.get(0),
                null);
    }

    /** Null if the secret of a row that is marked revoked can never work here. */
    static @Nullable Refusal ofRevoked(Digest digest, @Nullable Key key, Instant now) {
        if (key == null || key.isRevoked()) {
            return null;
        }
        Key.Grace grace = key.grace();
        boolean inGrace = grace != null && grace.digest().equals(digest) && !now.isAfter(grace.endsAt());
        if (!inGrace && !key.digest().equals(digest)) {
            return null;
        }
        return new Refusal(
                ErrorCode.CONFLICT,
                "The row is marked 'revoked', but the key " + key.id()
                        + " has this secret. An import changes no key, so it " + standing(key, now)
                        + ". Revoke it with 'keyward keys revoke " + key.id() + "'.",
                "revoked",
                null);
    }

    private static String standing(Key key, Instant now) {
        Instant expiry = key.settings().expiresAt();
        if (expiry != null && expiry.isBefore(now)) {
            return "stays expired";
        }
        return key.settings().enabled() ? "is still live, as it was" : "stays disabled";
    }

    /** A value that is not set is a missing node. */
    private static boolean agrees(KeyField field, JsonNode row, JsonNode wanted, JsonNode stored) {
        boolean given = row.hasNonNull(field.json());
        return switch (field.kind()) {
            case SWITCH, PLAN, DAY_OF_MONTH -> wanted.equals(stored);
            case SCOPES -> !(row.has(field.json()) || row.hasNonNull("preset")) || sameItems(wanted, stored);
            case PRESET -> true;
            case ADDRESSES -> sameAddresses(wanted, stored);
            case EXPIRY -> (!given && !wanted.isMissingNode()) || wanted.equals(stored);
            case LIMITS -> sameItems(wanted, stored);
            case META -> !given || wanted.equals(stored);
            case NAME -> wanted.asText().equals(RowFingerprint.NO_NAME) || wanted.equals(stored);
            case TEXT -> wanted.isMissingNode() || wanted.equals(stored);
        };
    }

    private static boolean sameItems(JsonNode one, JsonNode other) {
        return one.isMissingNode() == other.isMissingNode()
                && one.valueStream()
                        .collect(Collectors.toSet())
                        .equals(other.valueStream().collect(Collectors.toSet()));
    }

    private static boolean sameAddresses(JsonNode one, JsonNode other) {
        if (one.isMissingNode() || other.isMissingNode()) {
            return one.equals(other);
        }
        IpRanges first = new IpRanges(one.valueStream().map(JsonNode::asText).toList());
        IpRanges second = new IpRanges(other.valueStream().map(JsonNode::asText).toList());
        return first.covers(second) && second.covers(first);
    }
}
