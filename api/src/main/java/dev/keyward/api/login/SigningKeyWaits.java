package dev.keyward.api.login;

import dev.keyward.api.http.AnswerWriter;
import dev.keyward.schemas.spaces.Space;
import io.undertow.server.Connectors;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.SameThreadExecutor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Holds back the requests of one port whose token may be signed with a key that is being fetched. None holds a thread. */
public final class SigningKeyWaits {
    /** A pause between fetches, and a second for the fetch. The shipped gateway files wait longer than this. */
    private static final Duration MAX_WAIT = RemoteKeySet.PAUSE.plusSeconds(1);

    private static final int MAX_WAITING = 512;

    private final Logins logins;
    private final Duration maxWait;
    private final Semaphore places;

    public SigningKeyWaits(Logins logins) {
        this(logins, MAX_WAIT, MAX_WAITING);
    }

    SigningKeyWaits(Logins logins, Duration maxWait, int maxWaiting) {
        this.logins = logins;
        this.maxWait = maxWait;
        this.places = new Semaphore(maxWaiting);
    }

    /**
     * Runs {@code then} on the I/O thread: after the fetch, if one could make the token valid in one of these spaces and
     * there is a place to wait in, and otherwise at once.
     */
    public void hold(HttpServerExchange exchange, List<Space> spaces, String token, Runnable then) {
        new Wait(exchange, spaces, token, then).look();
    }

    private final class Wait {
        private final HttpServerExchange exchange;
        private final List<Space> spaces;
        private final String token;
        private final Runnable then;
        private final long sinceNanos = logins.nanoTime();
        private final long deadlineNanos = System.nanoTime() + maxWait.toNanos();

        Wait(HttpServerExchange exchange, List<Space> spaces, String token, Runnable then) {
            this.exchange = exchange;
            this.spaces = spaces;
            this.token = token;
            this.then = then;
        }

        /** A fetch that was under way when the token came may be too old for its key, so this may wait once more. */
        void look() {
            long leftNanos = deadlineNanos - System.nanoTime();
            CompletableFuture<?> fetch = leftNanos > 0 ? logins.awaitedFetch(spaces, token, sinceNanos) : null;
            if (fetch == null || !places.tryAcquire()) {
                then.run();
                return;
            }
            exchange.dispatch(SameThreadExecutor.INSTANCE, () -> {
                var unused = fetch.copy()
                        .orTimeout(leftNanos, TimeUnit.NANOSECONDS)
                        .whenCompleteAsync((ended, timedOut) -> resume(), exchange.getIoThread());
            });
        }

        private void resume() {
            places.release();
            Connectors.executeRootHandler(
                    same -> {
                        try {
                            look();
                        } catch (RuntimeException e) {
                            AnswerWriter.fail(same, e);
                        }
                    },
                    exchange);
        }
    }
}
