package dev.keyward.schemas.codec;

/** A record is whole, but a later release wrote it. Reading it again, or from another copy, cannot help. */
public final class NewerFormatException extends UnreadableRecordException {
    private static final long serialVersionUID = 1L;

    NewerFormatException(String message) {
        super(message);
    }
}
