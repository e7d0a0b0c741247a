package dev.keyward.proxy.forward;

import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.SlowCallerWatch;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.spaces.Space;
import io.undertow.client.ClientRequest;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;

/** A request that has passed its check, and what the rest of the proxy needs to know of that. */
public interface Admission {
    HttpServerExchange exchange();

    /** The request as the API gets it. */
    ClientRequest request();

    Space space();

    /** Null for an anonymous caller. */
    @Nullable
    String owner();

    /** Whether the caller still has access. Asking spends nothing. */
    boolean stands();

    /** Sees the headers of each answer of the API, once, before they are kept or passed on. It may change them. */
    void answered(HeaderMap headers);

    /** Takes the credits of a write with an idempotency key, once it is known to be no replay. Null if they are there. */
    @Nullable
    ErrorAnswer pay();

    /** Told when the request gets a kept answer, and so does not reach the API. */
    void replayed();

    /** Refuses in the space's words, unless the client has left. */
    default void refuse(Refusal refusal) {
        refuse(ErrorAnswer.of(refusal, space()));
    }

    default void refuse(ErrorAnswer answer) {
        if (canAnswer()) {
            SlowCallerWatch.resume(exchange());
            answer.send(exchange());
        } else {
            hangUp();
        }
    }

    default boolean canAnswer() {
        return exchange().getConnection().isOpen() && exchange().isResponseChannelAvailable();
    }

    /** Closes the connection, so that the client cannot take a part of an answer for the whole. */
    default void hangUp() {
        if (!exchange().isComplete()) {
            IoUtils.safeClose(exchange().getConnection());
            exchange().endExchange();
        }
    }
}
