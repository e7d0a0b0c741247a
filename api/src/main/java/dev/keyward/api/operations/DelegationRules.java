package dev.keyward.api.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.User;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.requests.KeyInput;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Scopes;
import dev.keyward.schemas.state.StateRecord;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an end user may put on a new key: nothing for administrators only, and no more than their managing key has. */
final class DelegationRules {
    private DelegationRules() {}

    /** The settings of the key that the fields ask for. What they leave out is taken from the managing key. */
    static KeySettings settings(User user, InputObject fields, Instant now) {
        KeySettings asked = new KeyInput(user.space()).settings(fields, now);
        new ScopeRules(user.space()).adminOnlyWithin(asked.scopes()).ifPresent(scope -> {
            throw forbidden(
                    "scopes",
                    "Only an administrator can give the scope '" + Redaction.quotable(scope)
                            + "'. Name scopes that do not include it.");
        });
        User.ManagingKey parent = user.key();
        if (parent == null) {
            return asked;
        }
        StateRecord.OfSecret own = parent.record();
        if (requireNonNullElse(own.limits(), user.space().limits().perKey()).stream()
                .anyMatch(limit -> limit.per() != null)) {
            // The new key would get that quota afresh.
            throw new RefusedException(
                    ErrorCode.FORBIDDEN, "A key with a quota of its own cannot create keys. Log in to create one.");
        }
        for (String scope : asked.scopes()) {
            // A wildcard also takes in scopes that are added later, so only a wildcard can pass one on.
            if (Scopes.isPattern(scope)
                    ? !Scopes.anyCovers(own.scopes(), scope)
                    : !parent.scopes().allows(scope)) {
                throw forbidden(
                        "scopes",
                        "A key cannot give the scope '" + Redaction.quotable(scope)
                                + "', which it lacks. Name scopes that it has.");
            }
        }
        ObjectNode settings = Json.objectOf(asked)
                .putPOJO("meta", Json.read(own.meta().getBytes(UTF_8), ObjectNode.class))
                .putPOJO("limits", own.limits())
                .putPOJO("allowedIps", addresses(asked.allowedIps(), own.allowedIps()))
                .putPOJO(
                        "expiresAt",
                        expiry(
                                asked.expiresAt(),
                                own.expiresAt(),
                                fields.optional("expiresAt").isPresent()));
        return Json.read(settings, KeySettings.class);
    }

    /** Rotating hands over a secret, so it must give the user nothing that they could not create. */
    static void requireMayRotate(User user, Key key) {
        User.ManagingKey parent = user.key();
        if (parent != null && !parent.record().keyId().equals(key.id())) {
            throw new RefusedException(ErrorCode.FORBIDDEN, "A key can rotate only itself. Log in to rotate another.");
        }
        if (parent == null
                && !key.selfServed()
                && new ScopeRules(user.space())
                        .adminOnlyWithin(key.settings().scopes())
                        .isPresent()) {
            throw new RefusedException(
                    ErrorCode.FORBIDDEN,
                    "This key has a scope that only an administrator can give. Ask one to rotate it.");
        }
    }

    private static @Nullable List<String> addresses(@Nullable List<String> asked, @Nullable List<String> own) {
        if (asked != null && own != null && !new IpRanges(own).covers(new IpRanges(asked))) {
            throw forbidden(
                    "allowedIps",
                    "A key cannot allow an address that it is not allowed itself. Narrow 'allowedIps', or leave it out.");
        }
        return asked != null ? asked : own;
    }

    private static @Nullable Instant expiry(@Nullable Instant asked, @Nullable Instant own, boolean named) {
        if (own == null || (asked != null && !asked.isAfter(own))) {
            return asked;
        }
        if (named) {
            throw forbidden(
                    "expiresAt",
                    "A key cannot create one that outlives it. Give " + own + " or sooner, or leave 'expiresAt' out.");
        }
        return own;
    }

    private static RefusedException forbidden(String field, String message) {
        return new Refusal(ErrorCode.FORBIDDEN, message, field, null).exception();
    }
}
