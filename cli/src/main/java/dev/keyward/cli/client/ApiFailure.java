package dev.keyward.cli.client;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.errors.ErrorCode;

/** A call that failed: the API's error envelope, or the lack of any answer. Left uncaught, it ends the command. */
public final class ApiFailure extends CommandFailure {
    /** No connection was made, so nothing was done. */
    static final String UNREACHABLE = "UNREACHABLE";

    /** The request was sent and may have been carried out. The server uses this code too. */
    static final String OUTCOME_UNKNOWN = "OUTCOME_UNKNOWN";

    private static final long serialVersionUID = 1L;

    private final String code;
    private final int status;
    private final int line;

    ApiFailure(String code, int status, int line, String message) {
        super(message);
        this.code = code;
        this.status = status;
        this.line = line;
    }

    /** The envelope's code, or one of the two above. */
    String code() {
        return code;
    }

    public boolean is(ErrorCode other) {
        return code.equals(other.name());
    }

    /** The HTTP status, or 0 if there was no answer. */
    public int status() {
        return status;
    }

    /** The line of the body at fault, or 0. */
    public int line() {
        return line;
    }

    /** Whether the same call may succeed later. */
    public boolean isPassing() {
        return status == 0 || status == 429 || status >= 500;
    }
}
