package dev.keyward.api.login;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.IpRanges;
import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Connects as {@code HTTPS_PROXY} and {@code NO_PROXY} say, which Java does not read by itself. */
public final class ProxyVariables {
    private static final Pattern PROXY = Pattern.compile(
            "(?:http://)?(?:(?<user>[^:/]*)(?::(?<password>[^/]*))?@)?"
                    + "(?<host>[\\w.-]+|\\[[0-9a-f:.]+])(?::(?<port>\\d{1,5}))?/?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern WITH_PORT = Pattern.compile("([^:]+|\\[.+]):(\\d{1,5})");
    private static final String REFUSED_SCHEMES = "jdk.http.auth.tunneling.disabledSchemes";

    static {
        // Left alone, Java would not send the password that an operator has written into HTTPS_PROXY.
        if (System.getProperty(REFUSED_SCHEMES) == null) {
            System.setProperty(REFUSED_SCHEMES, "");
        }
    }

    private final String proxy;
    private final List<String> exceptions;

    public ProxyVariables(Map<String, String> environment) {
        this.proxy = variable(environment, "HTTPS_PROXY");
        this.exceptions = List.of(
                variable(environment, "NO_PROXY").toLowerCase(Locale.ROOT).split("[,\\s]+", -1));
    }

    /** Plain HTTP is trusted only because it stays on this machine or its network, so these variables never send it elsewhere. */
    public HttpURLConnection open(URI url) throws IOException {
        if (proxy.isEmpty()) {
            return (HttpURLConnection) url.toURL().openConnection();
        }
        if (!url.getScheme().equals("https") || isExempt(url)) {
            return (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
        }
        Matcher parts = PROXY.matcher(proxy);
        if (!parts.matches()) {
            // The value stays out of the message: it may hold a password.
            throw new IOException("HTTPS_PROXY must have the form http://[USER:PASSWORD@]HOST:PORT");
        }
        int port = Integer.parseInt(requireNonNullElse(parts.group("port"), "80"));
        HttpURLConnection connection = (HttpURLConnection) url.toURL()
                .openConnection(new Proxy(Proxy.Type.HTTP, new InetSocketAddress(parts.group("host"), port)));
        if (parts.group("user") != null) {
            connection.setAuthenticator(
                    forProxy(decoded(parts.group("user")), decoded(requireNonNullElse(parts.group("password"), ""))));
        }
        return connection;
    }

    /** Whether {@code NO_PROXY} lists the host, a domain above it, or a range with its address. No name is resolved. */
    boolean isExempt(URI url) {
        String host = bare(url.getHost().toLowerCase(Locale.ROOT));
        int port = url.getPort() < 0 ? 443 : url.getPort();
        return exceptions.stream().anyMatch(entry -> {
            Matcher withPort = WITH_PORT.matcher(entry);
            return withPort.matches()
                    ? Integer.parseInt(withPort.group(2)) == port && covers(bare(withPort.group(1)), host)
                    : entry.equals("*") || covers(bare(entry), host);
        });
    }

    private static boolean covers(String entry, String host) {
        IpAddress address = IpAddress.parse(host);
        if (address == null) {
            return !entry.isEmpty() && (host.equals(entry) || host.endsWith("." + entry));
        }
        try {
            return new IpRanges(IpRanges.read(new InputValue("NO_PROXY", Json.tree(List.of(entry))))).contains(address);
        } catch (RefusedException noRange) {
            return false;
        }
    }

    /** Without the brackets of IPv6, and the marks that may stand around a domain. */
    private static String bare(String host) {
        return host.replaceAll("^(?:\\*?\\.|\\[)|[.\\]]$", "");
    }

    private static Authenticator forProxy(String user, String password) {
        return new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                return getRequestorType() == RequestorType.PROXY
                        ? new PasswordAuthentication(user, password.toCharArray())
                        : null;
            }
        };
    }

    private static String decoded(String text) {
        return requireNonNullElse(PercentEncoding.decode(text), text);
    }

    /** The name in lower case wins, as it does for curl. */
    private static String variable(Map<String, String> environment, String name) {
        return Stream.of(name.toLowerCase(Locale.ROOT), name)
                .map(spelling -> environment.getOrDefault(spelling, "").strip())
                .filter(value -> !value.isEmpty())
                .findFirst()
                .orElse("");
    }
}
