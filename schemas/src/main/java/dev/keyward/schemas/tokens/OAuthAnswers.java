package dev.keyward.schemas.tokens;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answers of the OAuth routes, whose fields the standards name. Times are in epoch seconds. */
public final class OAuthAnswers {
    private OAuthAnswers() {}

    /** RFC 6749, section 5.1. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record IssuedToken(String accessToken, String tokenType, long expiresIn, String scope) {
        @Override
        public String toString() {
            return "IssuedToken[hidden]";
        }
    }

    /** RFC 6749, section 5.2. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Failure(String error, String errorDescription) {}

    /**
     * RFC 7662, for a valid key or token. Only a token has the last four.
     *
     * @param deniedScope what a wildcard in {@code scope} does not give
     */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Active(
            boolean active,
            String sub,
            String clientId,
            String scope,
            @Nullable String deniedScope,
            String tokenType,
            long exp,
            @Nullable Long iat,
            @Nullable String iss,
            @Nullable String aud,
            @Nullable String jti) {}

    /** RFC 8414. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Metadata(
            String issuer,
            String tokenEndpoint,
            String jwksUri,
            String introspectionEndpoint,
            List<String> grantTypesSupported,
            List<String> responseTypesSupported,
            List<String> tokenEndpointAuthMethodsSupported,
            List<String> introspectionEndpointAuthMethodsSupported) {}
}
