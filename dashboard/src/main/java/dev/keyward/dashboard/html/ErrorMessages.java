package dev.keyward.dashboard.html;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;

/** The API's refusals speak of headers and routes. A few need other words for somebody in a browser. */
public final class ErrorMessages {
    private ErrorMessages() {}

    public static Refusal forPeople(Refusal refusal) {
        String message = switch (refusal.code()) {
            case PRECONDITION_FAILED ->
                "Somebody changed this after the page was loaded, so nothing was saved. Copy what you need, and reload the page.";
            case OUTCOME_UNKNOWN ->
                "No answer came in time, so this may or may not have been done. It is safe to send it again as it is.";
            case IDEMPOTENCY_KEY_REUSED ->
                "This form went through before, with other values. Reload the page to see the result.";
            case NOT_FOUND -> refusal.message().replace("GET /v1/spaces lists them.", "Choose one from the menu.");
            default -> refusal.message();
        };
        return new Refusal(refusal.code(), message, refusal.field(), refusal.retryAfterSeconds());
    }

    public static String title(ErrorCode code) {
        return switch (code.status()) {
            case 401 -> "This page is closed";
            case 403 -> "You cannot open this page";
            case 404 -> "Not found";
            case 429 -> "Too many requests";
            case 503 -> "Not available just now";
            default -> "That did not work";
        };
    }
}
