package dev.keyward.api.access;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.http.ForwardedProto;
import dev.keyward.schemas.errors.Refusal;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where people reach this installation, for the links and commands that it hands out.
 *
 * @param publicUrl the admin port as browsers see it; null takes the host that each request names
 * @param publicCheckUrl the same for the check port
 * @param checkToken whether the check routes want {@code Keyward-Token}
 */
public record PublicUrls(
        boolean tls,
        int checkPort,
        @Nullable String publicUrl,
        @Nullable String publicCheckUrl,
        boolean checkToken) {
    private static final Pattern HOST = Pattern.compile("([A-Za-z0-9._-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}])(:\\d{1,5})?");

    /** The admin port, with no slash at the end. {@code header} gives the headers of the request. */
    public String admin(Function<String, @Nullable String> header) {
        if (publicUrl != null) {
            return publicUrl;
        }
        boolean https = tls || ForwardedProto.beganAsHttps(header.apply("X-Forwarded-Proto"));
        return (https ? "https://" : "http://") + host(header).group();
    }

    /** The path of the public URL, such as {@code /keyward}; empty if it has none. */
    public String basePath() {
        int start = publicUrl == null ? -1 : publicUrl.indexOf('/', "https://".length());
        return publicUrl == null || start < 0 ? "" : publicUrl.substring(start);
    }

    /** The path that the admin port's routes see. A gateway may pass the public URL's path on, or take it off. */
    public static String withoutBasePath(String basePath, String path) {
        if (basePath.isEmpty() || !(path + "/").startsWith(basePath + "/")) {
            return path;
        }
        return path.equals(basePath) ? "/" : path.substring(basePath.length());
    }

    /** The check port, with no slash at the end. */
    public String check(Function<String, @Nullable String> header) {
        return publicCheckUrl != null
                ? publicCheckUrl
                : (tls ? "https://" : "http://") + host(header).group(1) + ":" + checkPort;
    }

    private static Matcher host(Function<String, @Nullable String> header) {
        Matcher host = HOST.matcher(requireNonNullElse(header.apply("Host"), ""));
        if (!host.matches()) {
            throw Refusal.invalid(
                            "Host",
                            "must be a host name and perhaps a port. Send that header, or start the server with --public-url.")
                    .exception();
        }
        return host;
    }
}
