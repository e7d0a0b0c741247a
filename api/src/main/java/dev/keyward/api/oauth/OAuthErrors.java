package dev.keyward.api.oauth;

import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.PresentedKeys;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.tokens.OAuthAnswers;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import java.util.regex.Pattern;

/** Says refusals in the shape of RFC 6749, section 5.2. */
final class OAuthErrors {
    private static final Pattern NOT_ALLOWED_IN_DESCRIPTION = Pattern.compile("[^ -~]|[\"\\\\]");

    private OAuthErrors() {}

    static ErrorAnswer of(Refusal refusal) {
        int status = refusal.code().status();
        String error = switch (status) {
            case 429 -> "slow_down";
            case 503 -> "temporarily_unavailable";
            default ->
                status >= 500 ? "server_error" : "scope".equals(refusal.field()) ? "invalid_scope" : "invalid_request";
        };
        return new ErrorAnswer(status, failure(error, refusal.message()), refusal.retryAfterSeconds());
    }

    static ErrorAnswer badRequest(String error, String description) {
        return new ErrorAnswer(400, failure(error, description), null);
    }

    /** A client that sent its secret in the form is not challenged, since libraries then ignore the body. */
    static ErrorAnswer invalidClient(HttpServerExchange exchange, OAuthForm form, String description) {
        if (form.has("client_secret")) {
            return badRequest("invalid_client", description);
        }
        boolean bearer = !PresentedKeys.bearers(exchange.getRequestHeaders()).isEmpty();
        exchange.getResponseHeaders()
                .put(Headers.WWW_AUTHENTICATE, (bearer ? "Bearer" : "Basic") + " realm=\"keyward\"");
        return new ErrorAnswer(401, failure("invalid_client", description), null);
    }

    private static OAuthAnswers.Failure failure(String error, String description) {
        return new OAuthAnswers.Failure(
                error, NOT_ALLOWED_IN_DESCRIPTION.matcher(description).replaceAll("?"));
    }
}
