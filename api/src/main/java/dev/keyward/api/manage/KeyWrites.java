package dev.keyward.api.manage;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.User;
import dev.keyward.api.routing.Request;
import dev.keyward.registry.queries.Keys;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.input.Fields;
import dev.keyward.schemas.input.KeyInput;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.fleet.Propagation;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The writes to one key. Whether the caller may make them is the route's business. */
public final class KeyWrites {
    private static final long MAX_GRACE_SECONDS = Duration.ofDays(30).toSeconds();
    private static final int MAX_REASON_CHARACTERS = 500;

    /** The key as an administrator sees it, with the secret as {@code key} if there is a new one. */
    public record Answer(ObjectNode key, Propagation propagation) {
        public ObjectNode withPropagation() {
            return Views.withPropagation(key, propagation);
        }
    }

    private final Writes writes;
    private final Keys keys;

    public KeyWrites(Writes writes, Keys keys) {
        this.writes = writes;
        this.keys = keys;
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
        return change(
                request,
                key,
                () -> new Action.UpdateKey(
                        key.id(),
                        new KeyInput(space).patch(request.json(), key.createdAt(), Instant.now()),
                        request.ifVersion()));
    }

    public Answer rotate(Request<?> request, Space space, Key key) throws InterruptedException {
        Secret secret = Secret.generate(space.keyPrefix());
        long graceSeconds = Fields.of(request.json(), "graceSeconds")
                .optional("graceSeconds")
                .map(value -> value.integer(0, MAX_GRACE_SECONDS))
                .orElse(0L);
        Writes.Written written = write(
                request,
                key,
                secret,
                () -> new Action.RotateKey(
                        key.id(), secret.digest(), secret.shownPrefix(), graceSeconds, request.ifVersion()));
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

    private Answer change(Request<?> request, Key key, Supplier<Action> action) throws InterruptedException {
        return answer(request, write(request, key, null, action));
    }

    private Writes.Written write(Request<?> request, Key key, @Nullable Secret secret, Supplier<Action> action)
            throws InterruptedException {
        Writes.Kept kept =
                new Writes.Kept(secret == null ? null : secret.reveal(), keys.lastUsedAt(key.space(), key.id()));
        return writes.write(request, new ChainId(key.space(), key.owner()), kept, action);
    }

    private static Answer answer(Request<?> request, Writes.Written written) {
        Key key = requireNonNull(written.result().key());
        request.answerVersion(key.version());
        ObjectNode json = Views.key(key, written.kept().lastUsedAt(), written.time());
        if (written.kept().secret() != null) {
            json.put("key", written.kept().secret());
        }
        return new Answer(json, written.propagation());
    }
}
