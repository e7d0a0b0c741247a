package dev.keyward.app.serve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.sso.IdentityProvider;
import dev.keyward.api.sso.SsoSettings;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.keys.Secret;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of single sign-on. */
final class SsoFlags {
    private static final String SECRET = "KEYWARD_SSO_CLIENT_SECRET";

    @Option(
            names = "--sso-issuer",
            paramLabel = "URL",
            description = "An OpenID Connect provider, for signing in to the dashboard. It needs " + SECRET + ".")
    @Nullable
    String issuer;

    @Option(names = "--sso-client-id", paramLabel = "ID", description = "Keyward's client id at that provider.")
    @Nullable
    String clientId;

    @Option(
            names = "--sso-claim",
            paramLabel = "NAME",
            defaultValue = "groups",
            description = "The claim that lists a person's groups. Default: groups.")
    String claim;

    @Option(
            names = "--sso-grant",
            paramLabel = "GROUP=SCOPES",
            split = ";",
            description = "A group's admin scopes, such as 'support=read:*,write:shop'. Repeat it, or separate with ;.")
    @Nullable
    List<String> grants;

    /** Null without {@code --sso-issuer}. Throws an {@link IllegalArgumentException} that names the flag at fault. */
    @Nullable
    IdentityProvider provider(Map<String, String> environment) {
        if (issuer == null) {
            return null;
        }
        String secret = environment.getOrDefault(SECRET, "");
        if (secret.isBlank()) {
            throw new CommandFailure(
                    "--sso-issuer needs the client's secret. Set " + SECRET + " or " + SECRET + "_FILE.");
        }
        return new IdentityProvider(
                new SsoSettings(issuer, requireNonNull(clientId), Secret.of(secret), claim, scopesByGroup()),
                environment);
    }

    void validate() {
        ServeFlags.require(
                (issuer == null) == (clientId == null), "--sso-issuer and --sso-client-id go together. Give both.");
        ServeFlags.require(issuer != null || grants == null, "--sso-grant needs --sso-issuer.");
        ServeFlags.require(
                issuer == null || isIssuer(issuer),
                "--sso-issuer must be an HTTPS address with no query, such as https://login.example.com. Plain HTTP is for loopback only.");
        ServeFlags.require(
                !claim.isBlank() && (clientId == null || !clientId.isBlank()),
                "--sso-client-id and --sso-claim cannot be empty.");
        var unused = scopesByGroup();
    }

    private Map<String, List<String>> scopesByGroup() {
        return SsoSettings.readGrants(requireNonNullElse(grants, List.of()));
    }

    private static boolean isIssuer(String text) {
        try {
            URI url = new URI(text);
            return SsoSettings.isSafe(url) && url.getRawQuery() == null && url.getRawFragment() == null;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
