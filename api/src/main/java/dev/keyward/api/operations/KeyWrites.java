package dev.keyward.api.operations;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.User;
import dev.keyward.api.calls.Call;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.answers.RotatedKey;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.CreationPolicy;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.requests.KeyInput;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Scopes;
import dev.keyward.schemas.spaces.SelfServedScopes;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The writes to one key, for administrators and end users alike. Whoever calls has decided that the caller may make them. */
final class KeyWrites {

    /** How a caller is shown a key. */
    record View(KeyAnswer.Audience audience, String secretField) {
        static final View ADMIN = new View(KeyAnswer.Audience.ADMIN, IssuedKey.ADMINS_SECRET_FIELD);

        /** The secret goes where the space's clients look for it. */
        static View of(User user) {
            return new View(
                    KeyAnswer.Audience.END_USER, user.space().selfService().secretField());
        }
    }

    private final WritePath writes;
    private final ReadModel reads;
    private final FormatUpgrade upgrade;

    KeyWrites(WritePath writes, ReadModel reads, FormatUpgrade upgrade) {
        this.writes = writes;
        this.reads = reads;
        this.upgrade = upgrade;
    }

    /** {@code user} is the end user who asks; null for an administrator. */
    Confirmed<IssuedKey> create(
            Call<?> call,
            Space space,
            String owner,
            Supplier<KeySettings> settings,
            @Nullable Long credits,
            @Nullable User user)
            throws InterruptedException {
        Space.AdminClaim admin = user == null ? null : user.adminClaim();
        Secret secret = Secret.generate(space.keyPrefix());
        WritePath.Written written = writes.write(
                call,
                new ChainId(space.id(), owner),
                new WritePath.Kept(secret.reveal(), null),
                () -> new Action.CreateKey(
                        KeyId.random(),
                        secret.digest(),
                        secret.shownPrefix(),
                        settings.get(),
                        CreationPolicy.of(space),
                        user != null,
                        admin != null,
                        admin == null ? null : admin.alwaysEnabled(),
                        credits));
        return written.answer(issued(call, written, user == null ? View.ADMIN : View.of(user)));
    }

    Confirmed<KeyAnswer> update(Call<Admin> call, Space space, Key key, SettingsPatch asked)
            throws InterruptedException {
        if (Stream.of(KeyField.SCOPES, KeyField.PRESET, KeyField.EXPIRES_AT).anyMatch(asked::mentions)) {
            // These are judged beside what the key has. If that cannot be had, taking access away must still work.
            var unused = reads.catchUp();
        }
        Key current = requireNonNullElse(reads.keys().withId(key.space(), key.id()), key);
        WritePath.Written written = write(call, current, null, () -> {
            Instant arrivedAt = space.keys().maxLifetimeDays() == null
                    ? current.createdAt()
                    : reads.history().arrivalOf(current);
            ObjectNode patch = new KeyInput(space).patch(asked, current.settings(), arrivedAt, Instant.now());
            Long ifVersion = call.ifMatch().version();
            return new Action.UpdateKey(
                    key.id(), patch, ifVersion, staysSelfServed(space, current, patch, ifVersion) ? true : null);
        });
        return written.answer(answer(call, written, View.ADMIN));
    }

    /** If it is {@code refused}, only a repeat is answered. */
    Confirmed<RotatedKey> rotate(
            Call<?> call, Space space, Key key, Rotation rotation, @Nullable Refusal refused, View view)
            throws InterruptedException {
        Secret secret = Secret.generate(space.keyPrefix());
        long graceSeconds = rotation.validGraceSeconds();
        WritePath.Written written = write(
                call,
                key,
                secret,
                () -> refused == null
                        ? new Action.RotateKey(
                                key.id(),
                                secret.digest(),
                                secret.shownPrefix(),
                                graceSeconds,
                                call.ifMatch().version())
                        : new Action.Recall(refused));
        Key.Grace grace = written.result(Result.KeyResult.class).key().grace();
        return written.answer(new RotatedKey(issued(call, written, view), grace == null ? null : grace.endsAt()));
    }

    Confirmed<KeyAnswer> revoke(Call<?> call, Key key, Revocation revocation, View view) throws InterruptedException {
        WritePath.Written written = write(
                call,
                key,
                null,
                () -> new Action.RevokeKey(
                        key.id(), revocation.validReason(), call.ifMatch().version()));
        return written.answer(answer(call, written, view));
    }

    /** The fleet is waited for once, after all are decided, so that a silent verifier holds back none of them. */
    Propagation revokeAll(RequestOrigin origin, List<Key> keys, Revocation revocation) throws InterruptedException {
        CommandWave wave = new CommandWave();
        AtomicInteger revoked = new AtomicInteger();
        for (Key key : keys) {
            wave.add(
                    new ChainId(key.space(), key.owner()),
                    origin.actor(),
                    origin.requestId(),
                    new Action.RevokeKey(key.id(), revocation.validReason(), null),
                    revoked::incrementAndGet);
        }
        if (!writes.send(wave)) {
            throw new RefusedException(
                    ErrorCode.OUTCOME_UNKNOWN,
                    "Only " + revoked + " of " + keys.size()
                            + " are known to be revoked, since Kafka or the registry did not answer. It is safe to repeat.");
        }
        return writes.confirmAll(origin);
    }

    /** For a key that the caller no longer sees: only a repeat of its revocation is answered. */
    Confirmed<KeyAnswer> recallRevocation(Call<?> call, Key key, View view) throws InterruptedException {
        WritePath.Written written = write(call, key, null, () -> {
            throw Refusal.noSuchKey().exception();
        });
        return written.answer(answer(call, written, view));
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

    private WritePath.Written write(Call<?> call, Key key, @Nullable Secret secret, Supplier<Action> action)
            throws InterruptedException {
        WritePath.Kept kept = new WritePath.Kept(secret == null ? null : secret.reveal(), lastUsedAt(key));
        return writes.write(call, new ChainId(key.space(), key.owner()), kept, action);
    }

    /** A revocation must not wait for the usage store to heal. */
    private @Nullable Instant lastUsedAt(Key key) {
        try {
            return reads.keys().lastUsedAt(key.space(), key.id());
        } catch (RefusedException beingRebuilt) {
            return null;
        }
    }

    private static IssuedKey issued(Call<?> call, WritePath.Written written, View view) {
        return new IssuedKey(
                answer(call, written, view), requireNonNull(written.kept().secret()), view.secretField());
    }

    private static KeyAnswer answer(Call<?> call, WritePath.Written written, View view) {
        Key key = written.result(Result.KeyResult.class).key();
        call.notes().tag(key.version());
        return KeyAnswer.of(key, written.kept().lastUsedAt(), written.time(), view.audience());
    }
}
