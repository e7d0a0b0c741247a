package dev.keyward.api.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.schemas.codec.Rfc3339;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.limits.LimitStatus;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the JSON that {@code /verify} answers. Its shape is fixed, and a generator would cost as much as the check. */
final class VerifyAnswerWriter {
    private VerifyAnswerWriter() {}

    /** {@code refusal} is what a gateway would send, and null for a valid check. */
    static byte[] write(CheckResult result, @Nullable ErrorAnswer refusal) {
        StringBuilder json = new StringBuilder(320).append("{\"valid\":").append(result.isValid());
        json.append(",\"code\":\"").append(result.code().name()).append('"');
        if (refusal != null) {
            writeRefusal(json, result, refusal);
        }
        StateRecord.OfSecret key = result.key();
        if (key != null) {
            writeKey(json, key, result.scopes());
        }
        if (result.plan() != null) {
            text(json.append(",\"plan\":"), result.plan());
        }
        LimitStatus quota = result.quota();
        if (quota != null) {
            json.append(",\"rateLimit\":{\"limit\":").append(quota.limit());
            json.append(",\"remaining\":").append(quota.remaining());
            time(json.append(",\"resetAt\":"), Instant.ofEpochSecond(quota.resetEpochSeconds()));
            json.append('}');
        }
        if (result.hasCredits()) {
            json.append(",\"credits\":{\"remaining\":").append(result.credits()).append('}');
        }
        return json.append('}').toString().getBytes(UTF_8);
    }

    private static void writeRefusal(StringBuilder json, CheckResult result, ErrorAnswer refusal) {
        json.append(",\"status\":").append(refusal.status());
        text(json.append(",\"message\":"), refusal.message().orElseGet(result::message));
        if (result.missingScopes() != null) {
            list(json.append(",\"missingScopes\":"), result.missingScopes());
        }
        if (refusal.retryAfterSeconds() != null) {
            json.append(",\"retryAfterSeconds\":").append(refusal.retryAfterSeconds());
        }
    }

    /** Only a valid key has {@code scopes}, and only its details are told. */
    private static void writeKey(StringBuilder json, StateRecord.OfSecret key, @Nullable EffectiveScopes scopes) {
        text(json.append(",\"keyId\":"), key.keyId().value());
        text(json.append(",\"owner\":"), key.owner());
        if (scopes == null) {
            return;
        }
        text(json.append(",\"name\":"), key.name());
        list(json.append(",\"scopes\":"), scopes.names());
        if (!scopes.exceptions().isEmpty()) {
            list(json.append(",\"deniedScopes\":"), scopes.exceptions());
        }
        json.append(",\"meta\":").append(key.meta());
        time(json.append(",\"expiresAt\":"), key.expiresAt());
    }

    private static void list(StringBuilder json, List<String> texts) {
        json.append('[');
        for (int i = 0; i < texts.size(); i++) {
            text(i == 0 ? json : json.append(','), texts.get(i));
        }
        json.append(']');
    }

    private static void time(StringBuilder json, @Nullable Instant time) {
        if (time == null) {
            json.append("null");
        } else {
            json.append('"').append(Rfc3339.format(time)).append('"');
        }
    }

    static void text(StringBuilder json, String text) {
        boolean plain = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            plain &= c >= ' ' && c != '"' && c != '\\';
        }
        json.append('"');
        if (plain) {
            json.append(text);
        } else {
            JsonStringEncoder.getInstance().quoteAsString(text, json);
        }
        json.append('"');
    }
}
