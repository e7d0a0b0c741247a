package dev.keyward.api.manage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.User;
import dev.keyward.api.routing.Request;
import dev.keyward.registry.queries.ReadModel;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.input.Fields;
import dev.keyward.schemas.input.KeyInput;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Scopes;
import dev.keyward.schemas.spaces.SelfServedScopes;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.fleet.Propagation;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The writes to one key. Whether the caller may make them is the route's business. */
public final class KeyWrites {
    private static final long MAX_GRACE_SECONDS = Duration.ofDays(30).toSeconds();
    private static final int MAX_REASON_CHARACTERS = 500;

    /** The key as an administrator sees it, with the secret as {@code key} if there is a new one. */
    public record Answer(ObjectNode key, Propagation propagation, List<String> warnings) {
        public ObjectNode withPropagation() {
            ObjectNode json = Views.withPropagation(key, propagation);
            return warnings.isEmpty() ? json : json.set("warnings", Json.tree(warnings));
        }
    }

    private final Writes writes;
    private final ReadModel reads;
    private final Upgrade upgrade;

    public KeyWrites(Writes writes, ReadModel reads, Upgrade upgrade) {
        this.writes = writes;
        this.reads = reads;
        this.upgrade = upgrade;
    }

    public static @Nullable String reason(Request<?> request) {
        return request.query("reason")
                .map(value -> value.text(MAX_REASON_CHARACTERS))
                .orElse(null);
    }

    /** Creates a key for an administrator. */
    public Answer create(Request<?> request, Space space, String owner, Supplier<KeySettings> settings)
            throws InterruptedException {
        return create(request, space, owner, settings, false, false);
    }

    /** Creates a key for an end user. */
    public Answer create(Request<?> request, User user, Supplier<KeySettings> settings) throws InterruptedException {
        return create(request, user.space(), user.owner(), settings, true, user.admin());
    }

    public Answer update(Request<?> request, Space space, Key key) throws InterruptedException {
        if (Stream.of("scopes", "preset", "expiresAt").anyMatch(request.json()::has)) {
            // These are judged beside what the key has. If that cannot be had, taking access away must still work.
            var unused = reads.catchUp();
        }
        Key current = requireNonNullElse(reads.keys().withId(key.space(), key.id()), key);
        return change(request, current, () -> {
            Instant arrivedAt = space.keys().maxLifetimeDays() == null
                    ? current.createdAt()
                    : reads.history().arrivalOf(current);
            ObjectNode patch = new KeyInput(space).patch(request.json(), current.settings(), arrivedAt, Instant.now());
            Long ifVersion = request.ifVersion();
            return new Action.UpdateKey(
                    key.id(), patch, ifVersion, staysSelfServed(space, current, patch, ifVersion) ? true : null);
        });
    }

    /** Rotates for an administrator. */
    public Answer rotate(Request<?> request, Space space, Key key) throws InterruptedException {
        return rotate(request, space, key, true);
    }

    /** Rotates for an end user, whose owner must be switched on. The read model must have caught up. */
    public Answer rotate(Request<?> request, User user, Key key) throws InterruptedException {
        OwnerSettings owner =
                reads.ledger().owner(new ChainId(key.space(), key.owner())).settings();
        return rotate(
                request,
                user.space(),
                key,
                owner.enabledOr(user.space().owners().enabledByDefault()));
    }

    private Answer rotate(Request<?> request, Space space, Key key, boolean allowed) throws InterruptedException {
        Secret secret = Secret.generate(space.keyPrefix());
        long graceSeconds = Fields.of(request.json(), "graceSeconds")
                .optional("graceSeconds")
                .map(value -> value.integer(0, MAX_GRACE_SECONDS))
                .orElse(0L);
        Writes.Written written = write(
                request,
                key,
                secret,
                () -> allowed
                        ? new Action.RotateKey(
                                key.id(), secret.digest(), secret.shownPrefix(), graceSeconds, request.ifVersion())
                        : new Action.Recall(Refusal.ownerDisabled()));
        Key.Grace grace = requireNonNull(written.result().key()).grace();
        Answer answer = answer(request, written);
        answer.key().put("graceEndsAt", Views.time(grace == null ? null : grace.endsAt()));
        return answer;
    }

    public Answer revoke(Request<?> request, Key key) throws InterruptedException {
        var unused = Fields.of(request.json());
        return change(request, key, () -> new Action.RevokeKey(key.id(), reason(request), request.ifVersion()));
    }

    private Answer create(
            Request<?> request,
            Space space,
            String owner,
            Supplier<KeySettings> settings,
            boolean selfServed,
            boolean enablesOwner)
            throws InterruptedException {
        Secret secret = Secret.generate(space.keyPrefix());
        return answer(
                request,
                writes.write(
                        request,
                        new ChainId(space.id(), owner),
                        new Writes.Kept(secret.reveal(), null),
                        () -> new Action.CreateKey(
                                KeyId.random(),
                                secret.digest(),
                                secret.shownPrefix(),
                                settings.get(),
                                CreationPolicy.of(space),
                                selfServed,
                                enablesOwner)));
    }

    /**
     * Saying so needs the second format level, and a raise cannot be undone. So at the first it is said only where the
     * key would otherwise hold more than the administrator sees: an admin-only scope, or a wildcard that may reach one.
     */
    private boolean staysSelfServed(Space space, Key key, ObjectNode patch, @Nullable Long ifVersion) {
        if (!key.selfServed() || key.isRevoked() || !patch.has("scopes")) {
            return false;
        }
        ScopeRules rules = new ScopeRules(space);
        List<String> before = key.settings().scopes();
        List<String> after =
                patch.get("scopes").valueStream().map(JsonNode::asText).toList();
        boolean stays = SelfServedScopes.stay(rules, before, after);
        if (!stays || upgrade.level() > FormatLevel.FIRST) {
            return stays;
        }
        boolean willBeRefused = ifVersion != null && ifVersion < key.version();
        return !willBeRefused
                && !after.equals(before)
                && (after.stream().anyMatch(Scopes::isPattern)
                        || rules.adminOnlyWithin(after).isPresent());
    }

    private Answer change(Request<?> request, Key key, Supplier<Action> action) throws InterruptedException {
        return answer(request, write(request, key, null, action));
    }

    private Writes.Written write(Request<?> request, Key key, @Nullable Secret secret, Supplier<Action> action)
            throws InterruptedException {
        Writes.Kept kept = new Writes.Kept(secret == null ? null : secret.reveal(), lastUsedAt(key));
        return writes.write(request, new ChainId(key.space(), key.owner()), kept, action);
    }

    /** A revocation must not wait for the usage store to heal. */
    private @Nullable Instant lastUsedAt(Key key) {
        try {
            return reads.keys().lastUsedAt(key.space(), key.id());
        } catch (RefusedException beingRebuilt) {
            return null;
        }
    }

    private static Answer answer(Request<?> request, Writes.Written written) {
        Key key = requireNonNull(written.result().key());
        request.answerVersion(key.version());
        ObjectNode json = Views.key(key, written.kept().lastUsedAt(), written.time());
        if (written.kept().secret() != null) {
            json.put("key", written.kept().secret());
        }
        return new Answer(json, written.propagation(), written.warnings());
    }
}
