package dev.keyward.proxy.retries;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;

/** Why an attempt gets neither the API nor its first answer. */
enum RetryRefusal {
    OTHER_TARGET(RetryOutcome.REUSED, "This idempotency key was used with another method or URL. Use a new key."),
    OTHER_BODY(RetryOutcome.REUSED, "This idempotency key was used with another body. Use a new key."),
    IN_PROGRESS(
            RetryOutcome.IN_PROGRESS, "The first request with this idempotency key is still under way. Retry shortly."),
    PROXY_DIED(RetryOutcome.UNKNOWN, "its proxy died or lost contact before an answer was kept"),
    TIMED_OUT(RetryOutcome.UNKNOWN, "it timed out"),
    INTERRUPTED(RetryOutcome.UNKNOWN, "its connection broke or was closed before the API had answered in full"),
    TOO_LARGE(RetryOutcome.UNKNOWN, "its answer was over 512 KiB, too large to keep"),
    OTHER_SEAL(RetryOutcome.UNKNOWN, "its answer is sealed with another KEYWARD_REPLAY_KEY than this proxy has"),
    NO_LOG(
            RetryOutcome.UNAVAILABLE,
            "The API was not called: idempotency keys cannot be recorded just now. Retry shortly."),
    BUSY(
            RetryOutcome.UNAVAILABLE,
            "The API was not called: too many writes with an idempotency key are under way. Retry shortly.");

    final RetryOutcome outcome;
    private final String text;

    RetryRefusal(RetryOutcome outcome, String text) {
        this.outcome = outcome;
        this.text = text;
    }

    Refusal refusal() {
        return switch (outcome) {
            case REUSED -> Refusal.of(ErrorCode.IDEMPOTENCY_KEY_REUSED, text);
            case IN_PROGRESS ->
                Refusal.of(ErrorCode.IDEMPOTENCY_IN_PROGRESS, text).retryAfter(1);
            case UNKNOWN ->
                Refusal.of(
                        ErrorCode.IDEMPOTENCY_OUTCOME_UNKNOWN,
                        "The first request with this idempotency key may have taken effect, but " + text
                                + ". Find out whether it did, before you send it with a new key.");
            default -> Refusal.of(ErrorCode.UNAVAILABLE, text).retryAfter(1);
        };
    }
}
