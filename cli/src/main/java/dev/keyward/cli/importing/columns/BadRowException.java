package dev.keyward.cli.importing.columns;

/** One row cannot be imported. The message names the cause and the remedy, and never repeats what may be a secret. */
public final class BadRowException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadRowException(String message) {
        super(message, null, false, false);
    }

    /** {@code problem} continues a sentence that starts with the field's name. */
    public BadRowException(ImportField field, String problem) {
        this("'" + field.label() + "' " + problem);
    }
}
