package dev.keyward.schemas.requests;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /verify}, as a client writes it. The route reads it straight into a check, for speed. */
public record VerifyRequest(
        String key,
        @Nullable List<String> scopes,
        @Nullable String ip,
        @Nullable Long cost) {
    @Override
    public String toString() {
        return "VerifyRequest[hidden]";
    }
}
