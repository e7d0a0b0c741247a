package dev.keyward.api.operations;

import dev.keyward.api.access.User;
import dev.keyward.api.calls.Call;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.RotatedKey;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.KeyFilter;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import java.time.Instant;

/** What end users can do with their own keys. Another owner's key does not exist here, and the fleet is not shown. */
public final class OwnKeyOperations {
    private final Lookups reads;
    private final KeyWrites writes;

    OwnKeyOperations(Lookups reads, KeyWrites writes) {
        this.reads = reads;
        this.writes = writes;
    }

    public IssuedKey create(Call<User> call, SettingsPatch settings) throws InterruptedException {
        User user = call.caller();
        InputObject fields = settings.fields(KeyField.ofUsersNewKey());
        return writes.create(
                        call,
                        user.space(),
                        user.owner(),
                        () -> DelegationRules.settings(user, fields, Instant.now()),
                        null,
                        user)
                .value();
    }

    public Page<KeyAnswer> list(Call<User> call, PageRequest paging) throws InterruptedException {
        User user = call.caller();
        reads.catchUp(call);
        boolean withRevoked = !user.space().selfService().hidesRevoked();
        return reads.model()
                .keys()
                .list(user.space().id(), KeyFilter.ofOwner(user.owner()), withRevoked, paging, Instant.now())
                .map(key -> reads.view(key, KeyAnswer.Audience.END_USER));
    }

    public KeyAnswer get(Call<User> call, KeyId id) throws InterruptedException {
        reads.catchUp(call);
        Key key = own(call.caller(), id);
        if (isHidden(call.caller(), key)) {
            throw Refusal.noSuchKey().exception();
        }
        return reads.tagged(call, key, KeyAnswer.Audience.END_USER);
    }

    public KeyAnswer revoke(Call<User> call, KeyId id, Revocation revocation) throws InterruptedException {
        User user = call.caller();
        if (user.space().selfService().hidesRevoked()) {
            // If it cannot be told whether the key is revoked already, revoking must still work.
            var unused = reads.model().catchUp();
        }
        Key key = keyToWrite(user, id);
        KeyWrites.View view = KeyWrites.View.of(user);
        return (isHidden(user, key)
                        ? writes.recallRevocation(call, key, view)
                        : writes.revoke(call, key, revocation, view))
                .value();
    }

    public RotatedKey rotate(Call<User> call, KeyId id, Rotation rotation) throws InterruptedException {
        User user = call.caller();
        reads.model().requireCaughtUp();
        Key key = own(user, id);
        Refusal refused = Refusal.noSuchKey();
        if (!isHidden(user, key)) {
            DelegationRules.requireMayRotate(user, key);
            refused = reads.model()
                    .ledger()
                    .owner(user.chain())
                    .settings()
                    .refusalIfOff(user.space().owners().enabledByDefault());
        }
        return writes.rotate(call, user.space(), key, rotation, refused, KeyWrites.View.of(user))
                .value();
    }

    /** As {@link Lookups#keyToWrite}, among the user's own keys. */
    public Key keyToWrite(User user, KeyId id) throws InterruptedException {
        return requireOwn(user, reads.keyToWrite(user.space().id(), id));
    }

    private Key own(User user, KeyId id) {
        return requireOwn(user, reads.key(user.space().id(), id));
    }

    private static boolean isHidden(User user, Key key) {
        return key.isRevoked() && user.space().selfService().hidesRevoked();
    }

    private static Key requireOwn(User user, Key key) {
        if (!key.owner().equals(user.owner())) {
            throw Refusal.noSuchKey().exception();
        }
        return key;
    }
}
