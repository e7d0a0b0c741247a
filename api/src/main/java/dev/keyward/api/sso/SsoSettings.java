package dev.keyward.api.sso;

import dev.keyward.schemas.keys.Secret;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How people sign in through an identity provider.
 *
 * @param claim the one that lists a person's groups
 * @param grants the admin scopes of each group
 */
public record SsoSettings(
        String issuer, String clientId, Secret clientSecret, String claim, Map<String, List<String>> grants) {
    private static final int MAX_GRANTS = 500;
    private static final Set<String> LOOPBACK_HOSTS = Set.of("localhost", "127.0.0.1", "[::1]");
    private static final Pattern ADMIN_SCOPE =
            Pattern.compile("\\*|(read|write|audit|configure):(\\*|[a-z0-9][a-z0-9-]{0,62})");

    /**
     * Reads values such as {@code support=read:*,write:shop}. A group's name may itself hold {@code =}, as in LDAP.
     *
     * @throws IllegalArgumentException naming the mistake
     */
    public static Map<String, List<String>> readGrants(List<String> values) {
        if (values.size() > MAX_GRANTS) {
            throw new IllegalArgumentException("--sso-grant can be given at most " + MAX_GRANTS + " times.");
        }
        Map<String, List<String>> grants = new HashMap<>();
        for (String value : values) {
            int equals = value.lastIndexOf('=');
            String group = value.substring(0, Math.max(equals, 0)).strip();
            if (group.isEmpty()) {
                throw new IllegalArgumentException(
                        "--sso-grant must be a group, = and admin scopes, such as 'support=read:*,write:shop'.");
            }
            for (String scope : value.substring(equals + 1).strip().split("\\s*,\\s*", -1)) {
                if (!ADMIN_SCOPE.matcher(scope).matches()) {
                    throw new IllegalArgumentException(
                            "--sso-grant gives the group " + group + " '" + scope
                                    + "', which is no admin scope. Give *, or read, write, audit or configure with a space, as in read:shop or read:*.");
                }
                grants.computeIfAbsent(group, first -> new ArrayList<>()).add(scope);
            }
        }
        return Map.copyOf(grants);
    }

    /** Whether secrets can be sent there: over HTTPS, or within this machine. */
    public static boolean isSafe(@Nullable URI url) {
        return url != null
                && url.getHost() != null
                && url.getRawUserInfo() == null
                && ("https".equals(url.getScheme())
                        || ("http".equals(url.getScheme()) && LOOPBACK_HOSTS.contains(url.getHost())));
    }
}
