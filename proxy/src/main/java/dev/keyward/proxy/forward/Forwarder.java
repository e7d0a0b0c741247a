package dev.keyward.proxy.forward;

import dev.keyward.proxy.upstream.Upstreams;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends admitted requests to the API.
 *
 * @param timeout how long the API may take over its answer's headers, from the last byte that it was sent
 * @param failures told of each request that the API failed
 */
public record Forwarder(Upstreams upstreams, Duration timeout, OpenRequests open, Consumer<Failure> failures) {
    private static final Duration SHORTEST_SILENCE = Duration.ofMinutes(5);

    /** Call it on the I/O thread, outside the root handler. */
    public void forward(Admission admission) {
        new Forwarding(this, admission, null, null).start();
    }

    /** The same for a request whose answer is kept. Its {@code body}, if it has one, may have been read in part. */
    public void forward(Admission admission, @Nullable Pump body, AnswerRecorder recorder) {
        new Forwarding(this, admission, body, recorder).start();
    }

    /** How long an answer that has begun, or a WebSocket, may stand still. */
    Duration silence() {
        return silence(timeout);
    }

    public static Duration silence(Duration timeout) {
        return timeout.compareTo(SHORTEST_SILENCE) > 0 ? timeout : SHORTEST_SILENCE;
    }
}
