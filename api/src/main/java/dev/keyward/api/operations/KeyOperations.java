package dev.keyward.api.operations;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.answers.RotatedKey;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.KeyFilter;
import dev.keyward.schemas.requests.KeyInput;
import dev.keyward.schemas.requests.KeyLookup;
import dev.keyward.schemas.requests.NewKey;
import dev.keyward.schemas.requests.OwnerInput;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What an administrator can do with keys. */
public final class KeyOperations {
    private static final int MAX_WARNINGS = 10;

    private final Lookups reads;
    private final KeyWrites writes;

    KeyOperations(Lookups reads, KeyWrites writes) {
        this.reads = reads;
        this.writes = writes;
    }

    public Confirmed<IssuedKey> create(Call<Admin> call, String space, NewKey key) throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        Space file = reads.spaceToWrite(space);
        InputObject fields = key.settings().fields(KeyField.ofAdminsNewKey());
        String owner = OwnerInput.name(InputValue.of("owner", key.owner()));
        if (key.credits() != null) {
            CreditOperations.prepare(reads, space);
        }
        Confirmed<IssuedKey> created = writes.create(
                call, file, owner, () -> new KeyInput(file).settings(fields, Instant.now()), key.credits(), null);
        return created.warning(warnings(created.value().key()));
    }

    public Page<KeyAnswer> list(Call<Admin> call, String space, KeyFilter filter, PageRequest paging)
            throws InterruptedException {
        call.caller().require(AdminRight.READ, space);
        var unused = reads.space(call, space);
        return reads.model()
                .keys()
                .list(space, filter, paging, Instant.now())
                .map(key -> reads.view(key, KeyAnswer.Audience.ADMIN));
    }

    public KeyAnswer lookUp(Call<Admin> call, String space, KeyLookup lookup) throws InterruptedException {
        call.caller().require(AdminRight.READ, space);
        Digest digest = lookup.secret().digest();
        var unused = reads.space(call, space);
        Key key = reads.model().keys().withDigest(space, digest);
        if (key == null) {
            throw new RefusedException(
                    ErrorCode.NOT_FOUND,
                    "No key of this space has or had that secret. Check that it was copied whole.");
        }
        return reads.tagged(call, key, KeyAnswer.Audience.ADMIN);
    }

    public KeyAnswer get(Call<Admin> call, String space, KeyId id) throws InterruptedException {
        call.caller().require(AdminRight.READ, space);
        var unused = reads.space(call, space);
        return reads.tagged(call, reads.key(space, id), KeyAnswer.Audience.ADMIN);
    }

    /** The key as it stood at a time. */
    public KeyAnswer getAt(Call<Admin> call, String space, KeyId id, Instant at) throws InterruptedException {
        call.caller().require(AdminRight.AUDIT, space);
        var unused = reads.space(call, space);
        Key then = reads.model().history().keyAt(space, reads.key(space, id).id(), at);
        if (then == null) {
            throw new RefusedException(
                    ErrorCode.NOT_FOUND,
                    "The key had not been made or imported by that time. Its events say when it was.");
        }
        // Only the last use is kept, so an earlier one is not known.
        Instant lastUsedAt = reads.model().keys().lastUsedAt(space, id);
        return KeyAnswer.of(
                then, lastUsedAt == null || lastUsedAt.isAfter(at) ? null : lastUsedAt, at, KeyAnswer.Audience.ADMIN);
    }

    public Confirmed<KeyAnswer> update(Call<Admin> call, String space, KeyId id, SettingsPatch patch)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        Confirmed<KeyAnswer> updated =
                writes.update(call, reads.spaceToWrite(space), reads.keyToWrite(space, id), patch);
        return patch.mentions(KeyField.SCOPES) ? updated.warning(warnings(updated.value())) : updated;
    }

    public Confirmed<RotatedKey> rotate(Call<Admin> call, String space, KeyId id, Rotation rotation)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        return writes.rotate(
                call, reads.spaceToWrite(space), reads.keyToWrite(space, id), rotation, null, KeyWrites.View.ADMIN);
    }

    public Confirmed<KeyAnswer> revoke(Call<Admin> call, String space, KeyId id, Revocation revocation)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        return writes.revoke(call, reads.keyToWrite(space, id), revocation, KeyWrites.View.ADMIN);
    }

    /** For no more keys than one {@code CommandWave} holds. If one of them is unknown, none is revoked. */
    public Propagation revokeAll(Call<Admin> call, String space, List<KeyId> ids, Revocation revocation)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        List<Key> keys = new ArrayList<>();
        for (KeyId id : ids) {
            keys.add(reads.keyToWrite(space, id));
        }
        return writes.revokeAll(call.origin(), keys, revocation);
    }

    /** The scopes of an admin key that name no space. They are legal, since a space may be made after its key. */
    public List<String> warnings(KeyAnswer key) {
        if (!key.space().equals(Space.ADMIN)) {
            return List.of();
        }
        try {
            return key.scopes().stream()
                    .filter(scope -> !scope.endsWith("*") && !reads.hasSpace(scope.substring(scope.indexOf(':') + 1)))
                    .limit(MAX_WARNINGS)
                    .map(scope -> "The admin scope '" + scope + "' names a space that does not exist.")
                    .toList();
        } catch (RefusedException beingRebuilt) {
            // The write has been made, and its answer may hold a secret that is shown only once.
            return List.of();
        }
    }
}
