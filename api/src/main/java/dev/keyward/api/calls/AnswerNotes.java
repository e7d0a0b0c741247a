package dev.keyward.api.calls;

import org.jspecify.annotations.Nullable;

/** What an operation says about its answer or its refusal. A route sends it as headers. */
public final class AnswerNotes {
    private boolean stale;
    private boolean replayed;
    private @Nullable Long version;

    /** The answer may lack recent writes. */
    public void markStale() {
        stale = true;
    }

    /** The answer is that of an earlier request with the same idempotency key. */
    public void markReplayed() {
        replayed = true;
    }

    /** The answer is one key, owner or space, which has this version. */
    public void tag(long ofAnswer) {
        version = ofAnswer;
    }

    public boolean isStale() {
        return stale;
    }

    public boolean isReplayed() {
        return replayed;
    }

    /** The last version that was noted, in the form that {@link IfMatch} reads; null if there is none. */
    public @Nullable String etag() {
        return version == null ? null : "\"" + version + "\"";
    }
}
