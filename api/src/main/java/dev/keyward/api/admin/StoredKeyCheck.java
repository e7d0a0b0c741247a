package dev.keyward.api.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.input.ImportTerms;
import dev.keyward.schemas.keys.AddressRanges;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeySettings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds a row of an import against the key that already has its secret. An import changes no key, and says so. */
final class StoredKeyCheck {
    private StoredKeyCheck() {}

    /** Null if the key is as the row describes it. What the row leaves to the space's defaults is not compared. */
    static @Nullable Refusal ofRow(JsonNode row, KeySettings wanted, Key key, Instant now) {
        KeySettings stored = key.settings();
        boolean namesScopes = row.has("scopes") || row.hasNonNull("preset");
        boolean defaultExpiry = !row.hasNonNull("expiresAt") && wanted.expiresAt() != null;
        List<String> fields = new ArrayList<>();
        for (Map.Entry<String, Boolean> same : List.of(
                Map.entry("enabled", wanted.enabled() == stored.enabled()),
                Map.entry("scopes", !namesScopes || sameItems(wanted.scopes(), stored.scopes())),
                Map.entry("allowedIps", sameAddresses(wanted.allowedIps(), stored.allowedIps())),
                Map.entry("expiresAt", defaultExpiry || Objects.equals(wanted.expiresAt(), stored.expiresAt())),
                Map.entry("limits", sameItems(wanted.limits(), stored.limits())),
                Map.entry("meta", !row.hasNonNull("meta") || wanted.meta().equals(stored.meta())),
                Map.entry(
                        "name",
                        wanted.name().equals(ImportTerms.NO_NAME)
                                || wanted.name().equals(stored.name())),
                Map.entry(
                        "description",
                        wanted.description() == null || wanted.description().equals(stored.description())))) {
            if (!same.getValue()) {
                fields.add(same.getKey());
            }
        }
        if (fields.isEmpty()) {
            return null;
        }
        return new Refusal(
                ErrorCode.CONFLICT,
                "The key " + key.id() + " has this secret, and differs in " + ImportTerms.quoted(fields)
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

    private static boolean sameItems(@Nullable List<?> one, @Nullable List<?> other) {
        if (one == null || other == null) {
            return one == null && other == null;
        }
        return Set.copyOf(one).equals(Set.copyOf(other));
    }

    private static boolean sameAddresses(@Nullable List<String> one, @Nullable List<String> other) {
        if (one == null || other == null) {
            return one == null && other == null;
        }
        AddressRanges first = new AddressRanges(one);
        AddressRanges second = new AddressRanges(other);
        return first.covers(second) && second.covers(first);
    }
}
