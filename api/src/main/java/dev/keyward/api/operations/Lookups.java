package dev.keyward.api.operations;

import dev.keyward.api.calls.Call;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Verifier;
import java.time.Instant;

/** Finds what a request names. */
public final class Lookups {
    private final ReadModel model;
    private final Verifier verifier;

    public Lookups(ReadModel model, Verifier verifier) {
        this.model = model;
        this.verifier = verifier;
    }

    public ReadModel model() {
        return model;
    }

    Verifier verifier() {
        return verifier;
    }

    /** Catches up with every earlier write, or has the answer say that it could not. */
    void catchUp(Call<?> call) throws InterruptedException {
        if (!model.catchUp()) {
            call.notes().markStale();
        }
    }

    /** Catches up, and gives the space. */
    ConfiguredSpace space(Call<?> call, String id) throws InterruptedException {
        catchUp(call);
        return known(id);
    }

    /** The space as a write must obey it. This node's verifier has confirmed every earlier change, so that costs no round trip. */
    public Space spaceToWrite(String id) throws InterruptedException {
        try {
            return verifier.space(id).file();
        } catch (RefusedException unknownOrOutage) {
            model.requireCaughtUp();
            return known(id).space();
        }
    }

    /** With no round trip, as in {@link #spaceToWrite}. */
    boolean hasSpace(String id) {
        try {
            var unused = verifier.space(id);
            return true;
        } catch (RefusedException unknownOrOutage) {
            return model.space(id) != null;
        }
    }

    Key key(String space, KeyId id) {
        Key key = model.keys().withId(space, id);
        if (key == null) {
            throw (model.space(space) == null ? Refusal.noSuchSpace(space) : Refusal.noSuchKey()).exception();
        }
        return key;
    }

    /** The key, for its owner and creation time, which never change. A revocation thus waits for no other event. */
    public Key keyToWrite(String space, KeyId id) throws InterruptedException {
        if (model.keys().withId(space, id) == null) {
            model.requireCaughtUp();
        }
        return key(space, id);
    }

    KeyAnswer view(Key key, KeyAnswer.Audience audience) {
        return KeyAnswer.of(key, model.keys().lastUsedAt(key.space(), key.id()), Instant.now(), audience);
    }

    /** As {@link #view}, for an answer that is this one key. */
    KeyAnswer tagged(Call<?> call, Key key, KeyAnswer.Audience audience) {
        call.notes().tag(key.version());
        return view(key, audience);
    }

    private ConfiguredSpace known(String id) {
        ConfiguredSpace space = model.space(id);
        if (space == null) {
            throw Refusal.noSuchSpace(id).exception();
        }
        return space;
    }
}
