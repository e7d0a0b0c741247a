package dev.keyward.proxy.forward;

import io.undertow.util.HeaderMap;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Keeps what became of a forwarded request. It is called on the request's I/O thread. */
public interface AnswerRecorder {
    /** How much of a body can be kept. */
    int MAX_BODY_BYTES = 512 * 1024;

    void head(int status, HeaderMap headers);

    void body(ByteBuffer bytes);

    /** Whether the rest of the answer is worth reading for its sake alone. */
    boolean isRecording();

    /** The answer is whole. Its end reaches the client when {@code deliver} is run. */
    void ended(Runnable deliver);

    /** The last call. The failure is null if all went well. */
    void closed(@Nullable Failure failure);
}
