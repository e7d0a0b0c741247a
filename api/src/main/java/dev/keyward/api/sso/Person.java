package dev.keyward.api.sso;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;

/**
 * Somebody whom the identity provider has vouched for.
 *
 * @param name how the history names them
 */
public record Person(String name, List<String> groups) {
    private static final int MAX_LABEL_CHARACTERS = 100;
    private static final int MAX_SUBJECT_CHARACTERS = 255;

    /** People may choose any claim but {@code sub} and a verified address, so no other stands for them alone. */
    static Person of(JsonNode claims, String groupsClaim) {
        String subject = printable(claims.path("sub").asText(), MAX_SUBJECT_CHARACTERS);
        String name = isVerified(claims)
                ? printable(claims.path("email").asText(), MAX_SUBJECT_CHARACTERS)
                : Stream.of("email", "preferred_username", "name")
                        .map(claim -> printable(claims.path(claim).asText(""), MAX_LABEL_CHARACTERS))
                        .filter(label -> !label.isBlank() && !label.equals(subject))
                        .findFirst()
                        .map(label -> label + " (" + subject + ")")
                        .orElse(subject);
        // Where a provider has no groups, grants go by address, and anybody can enter another's.
        JsonNode groups = groupsClaim.equals("email") && !isVerified(claims)
                ? MissingNode.getInstance()
                : claimAt(claims, groupsClaim);
        return new Person(
                name,
                (groups.isArray() ? groups.valueStream() : Stream.of(groups))
                        .filter(JsonNode::isTextual)
                        .map(JsonNode::asText)
                        .distinct()
                        .toList());
    }

    /** The ID token's claims, and what the user info adds. An address and its being verified come from the same one. */
    static ObjectNode joined(ObjectNode idToken, ObjectNode userInfo) {
        ObjectNode claims = userInfo.deepCopy().setAll(idToken);
        ObjectNode withAddress = idToken.has("email") ? idToken : userInfo;
        return claims.set("email_verified", withAddress.get("email_verified"));
    }

    /** The claim of this name, such as {@code https://example.com/roles}, or else at this path, such as {@code realm.roles}. */
    static JsonNode claimAt(JsonNode claims, String name) {
        if (claims.has(name)) {
            return claims.get(name);
        }
        JsonNode found = claims;
        for (String step : name.split("\\.", -1)) {
            found = found.path(step);
        }
        return found;
    }

    private static boolean isVerified(JsonNode claims) {
        return claims.path("email_verified").asText().equals("true")
                && claims.path("email").asText().contains("@");
    }

    private static String printable(String text, int maxCharacters) {
        return text.replaceAll("\\p{C}", "?")
                .codePoints()
                .limit(maxCharacters)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
