package dev.keyward.api.http;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.limits.LimitStatus;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.AttachmentKey;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes answers. Each method may be called on an I/O thread or a worker, and all but the header writer end the exchange. */
public final class AnswerWriter {
    private static final Logger LOG = LoggerFactory.getLogger(AnswerWriter.class);
    private static final HttpString RATE_LIMIT = new HttpString("RateLimit");
    private static final HttpString RATE_LIMIT_POLICY = new HttpString("RateLimit-Policy");
    private static final HttpString LIMIT = new HttpString("X-RateLimit-Limit");
    private static final HttpString REMAINING = new HttpString("X-RateLimit-Remaining");
    private static final HttpString RESET = new HttpString("X-RateLimit-Reset");

    private static final HttpString CREDITS = new HttpString("X-Credits-Remaining");
    private static final AttachmentKey<Wording> WORDING = AttachmentKey.create(Wording.class);

    /** Says a refusal in the shape of another protocol. */
    public interface Wording {
        ErrorAnswer of(Refusal refusal);
    }

    private AnswerWriter() {}

    /** No cache may keep it: an answer can hold a secret, and is out of date after the next revocation. */
    public static void json(HttpServerExchange exchange, int status, Object body) {
        writtenJson(exchange, status, Json.bytes(body));
    }

    static void writtenJson(HttpServerExchange exchange, int status, byte[] bytes) {
        exchange.setStatusCode(status)
                .getResponseHeaders()
                .put(Headers.CONTENT_TYPE, "application/json")
                .put(Headers.CACHE_CONTROL, "no-store")
                .put(Headers.CONTENT_LENGTH, bytes.length);
        exchange.getResponseSender().send(ByteBuffer.wrap(bytes));
    }

    public static void refuse(HttpServerExchange exchange, Refusal refusal) {
        Wording wording = exchange.getAttachment(WORDING);
        (wording == null ? ErrorAnswer.of(refusal) : wording.of(refusal)).send(exchange);
    }

    /** Gives another shape to whatever refuses or fails this exchange from now on, such as a full lane or a large body. */
    public static void wordRefusals(HttpServerExchange exchange, Wording wording) {
        exchange.putAttachment(WORDING, wording);
    }

    /** Refuses in the words of the space's {@code errors}, where it has some for this code. */
    public static void refuse(HttpServerExchange exchange, Refusal refusal, Space space) {
        ErrorAnswer.of(refusal, space).send(exchange);
    }

    /** Adds the fields of draft-ietf-httpapi-ratelimit-headers and the customary {@code X-RateLimit-*}; none for null. */
    public static void rateLimitHeaders(HttpServerExchange exchange, @Nullable LimitStatus quota) {
        if (quota == null) {
            return;
        }
        long secondsLeft = quota.secondsUntilReset(System.currentTimeMillis());
        exchange.getResponseHeaders()
                .put(RATE_LIMIT, "\"default\";r=" + quota.remaining() + ";t=" + secondsLeft)
                .put(RATE_LIMIT_POLICY, "\"default\";q=" + quota.limit() + ";w=" + quota.windowSeconds())
                .put(LIMIT, quota.limit())
                .put(REMAINING, quota.remaining())
                .put(RESET, quota.resetEpochSeconds());
    }

    /** Says what is left of the lowest balance, if the check met one. */
    public static void creditsHeader(HeaderMap headers, CheckResult result) {
        if (result.hasCredits()) {
            headers.put(CREDITS, result.credits());
        }
    }

    /** Answers for a handler that threw: with its refusal, or else with 500 and a line in the log. */
    public static void fail(HttpServerExchange exchange, Exception thrown) {
        if (!(thrown instanceof RefusedException)) {
            // The URI stays out of the log: callers put keys in it by mistake.
            RequestIds.during(exchange, () -> LOG.error("A {} request failed.", exchange.getRequestMethod(), thrown));
        }
        if (exchange.isResponseStarted()) {
            exchange.setPersistent(false).endExchange();
        } else if (thrown instanceof RefusedException refused) {
            refuse(exchange, refused.refusal());
        } else {
            refuse(exchange, Refusal.of(ErrorCode.INTERNAL_ERROR, "Keyward failed on this request. Its log says why."));
        }
    }
}
