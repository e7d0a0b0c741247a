package dev.keyward.schemas.answers;

import dev.keyward.schemas.errors.Refusal;
import org.jspecify.annotations.Nullable;

/** The body of a refusal, unless a space replaces it. */
public record ErrorEnvelope(Detail error) {

    /**
     * What was refused, and why.
     *
     * @param status repeats the HTTP status, so a client reads a refusal without it too
     * @param field the path of the field at fault
     * @param line where that field stands in the body
     */
    public record Detail(
            String code,
            String message,
            @Nullable Integer status,
            @Nullable String field,
            @Nullable Integer line) {}

    public static ErrorEnvelope of(Refusal refusal, @Nullable Integer line) {
        return new ErrorEnvelope(new Detail(
                refusal.code().name(), refusal.message(), refusal.code().status(), refusal.field(), line));
    }
}
