package dev.keyward.registry.archive.audit;

import dev.keyward.schemas.events.ChainId;
import org.jspecify.annotations.Nullable;

/**
 * Something wrong with a history.
 *
 * @param chain and {@code sequence} name the event at fault, where that is known
 */
public record HistoryFault(
        Kind kind, @Nullable ChainId chain, @Nullable Long sequence, String message) {
    /** What happened to the event, the file or the history as a whole. */
    public enum Kind {
        MISSING,
        MOVED,
        EDITED,
        REPEATED,
        UNREADABLE,
        FILE_DAMAGED,
        CHECKPOINT_MISMATCH
    }

    public static HistoryFault of(Kind kind, String message) {
        return new HistoryFault(kind, null, null, message);
    }

    /** {@code problem} continues a sentence that starts with the event. */
    public static HistoryFault of(Kind kind, ChainId chain, long sequence, String problem) {
        String whose =
                (chain.owner() == null ? "" : "owner '" + chain.owner() + "' in ") + "space '" + chain.space() + "'";
        return new HistoryFault(kind, chain, sequence, "Event " + sequence + " of " + whose + " " + problem + ".");
    }
}
