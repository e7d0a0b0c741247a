package dev.keyward.proxy.retries;

import dev.keyward.proxy.forward.Pump;
import dev.keyward.proxy.headers.ApiRequests;
import dev.keyward.schemas.keys.Digest;
import io.undertow.server.HttpServerExchange;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** A request's body, hashed as it is read. */
final class HashedBody {
    /** So much is read before the write is claimed. A client that breaks off within it has used up no key. */
    private static final int READ_AHEAD_BYTES = 64 * 1024;

    private final MessageDigest sha256;
    private final @Nullable Pump pump;

    HashedBody(HttpServerExchange exchange, Pump.Listener listener) {
        try {
            this.sha256 = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
        this.pump = ApiRequests.bodyLength(exchange) == 0 ? null : Pump.ofRequest(exchange, listener);
        if (pump != null) {
            pump.tap(sha256::update);
            pump.readAhead(READ_AHEAD_BYTES);
        }
    }

    /** About how much of a request's body is in memory at once. */
    static long heldBytes(HttpServerExchange exchange) {
        long length = ApiRequests.bodyLength(exchange);
        return length < 0 ? READ_AHEAD_BYTES : Math.min(length, READ_AHEAD_BYTES);
    }

    /** Null if the request has no body. */
    @Nullable
    Pump pump() {
        return pump;
    }

    boolean isRead() {
        return pump == null || pump.isRead();
    }

    /** Call it once, when it has all been read. */
    Digest digest() {
        return Digest.fromBytes(sha256.digest());
    }
}
