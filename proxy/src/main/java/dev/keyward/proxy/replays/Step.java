package dev.keyward.proxy.replays;

import dev.keyward.schemas.codec.UnreadableRecordException;

/** What an attempt says of itself. The tags are stored. */
public enum Step {
    CLAIMED(1),
    /** It won, and its proxy is alive. */
    RUNNING(2),
    /** The API has done nothing, so the next attempt may try. */
    RELEASED(3),
    ANSWERED(4),
    TIMED_OUT(5),
    /** A connection broke, or the proxy ended the request. */
    INTERRUPTED(6),
    TOO_LARGE(7);

    final int tag;

    Step(int tag) {
        this.tag = tag;
    }

    static Step ofTag(int tag) {
        for (Step step : values()) {
            if (step.tag == tag) {
                return step;
            }
        }
        throw new UnreadableRecordException("the record has the unknown step " + tag);
    }

    public boolean isUnderWay() {
        return this == CLAIMED || this == RUNNING;
    }
}
