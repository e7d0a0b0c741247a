package dev.keyward.schemas.codec;

/** Stored bytes are damaged, or in a format newer than this release. The message never quotes them. */
public class UnreadableRecordException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnreadableRecordException(String message) {
        super(message);
    }

    /** Throws unless the version that a record states is one that this release reads. */
    public static void requireVersion(String kind, long found, int newest) {
        if (found < 1 || found > newest) {
            String message = "the " + kind + " has format version " + found + ", and this release reads "
                    + (newest == 1 ? "version 1" : "versions 1 to " + newest);
            throw found < 1 ? new UnreadableRecordException(message) : new NewerFormatException(message);
        }
    }
}
