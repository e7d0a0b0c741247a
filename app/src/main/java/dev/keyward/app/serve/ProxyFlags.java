package dev.keyward.app.serve;

import dev.keyward.proxy.ProxySettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code keyward serve} that put it in front of an API. */
final class ProxyFlags {
    private static final int MAX_UPSTREAMS = 64;
    private static final Duration LONGEST_TIMEOUT = Duration.ofHours(1);

    @Option(
            names = "--upstream",
            split = ",",
            paramLabel = "URL",
            description = "An API to stand in front of, such as http://127.0.0.1:3000. Repeat it to spread requests.")
    @Nullable
    List<String> upstreams;

    @Option(names = "--proxy-port", paramLabel = "PORT", defaultValue = "8000", description = "Default: 8000.")
    int port;

    @Option(
            names = "--proxy-space",
            paramLabel = "ID",
            defaultValue = "default",
            description = "The space whose keys open the API. Default: default.")
    String space;

    @Option(
            names = "--upstream-timeout",
            paramLabel = "TIME",
            defaultValue = "60s",
            description = "How long the API may take until its answer's headers. Default: 60s.")
    String timeout;

    /** Null without {@code --upstream}. Throws an {@link IllegalArgumentException} that names the flag at fault. */
    @Nullable
    ProxySettings settings() {
        if (upstreams == null || upstreams.isEmpty()) {
            return null;
        }
        ServeFlags.requireRange("--proxy-port", port, 0, 65_535);
        ServeFlags.require(
                upstreams.size() <= MAX_UPSTREAMS, "--upstream takes at most " + MAX_UPSTREAMS + " addresses.");
        ServeFlags.require(
                space.matches("[A-Za-z0-9][\\w.-]*"),
                "--proxy-space must be the id of a space, and not that of the admin keys.");
        Duration wait = ServeFlags.duration("--upstream-timeout", timeout);
        ServeFlags.require(
                !wait.isZero() && wait.compareTo(LONGEST_TIMEOUT) <= 0, "--upstream-timeout must be from 1ms to 1h.");
        return new ProxySettings(upstreams.stream().map(ProxyFlags::address).toList(), space, wait);
    }

    private static URI address(String text) {
        String rule = "--upstream must be an http or https address with no path, such as http://127.0.0.1:3000.";
        ServeFlags.require(text.matches("https?://[\\w.:\\[\\]-]+/?"), rule);
        try {
            URI address = new URI(text).parseServerAuthority();
            ServeFlags.require(address.getPort() != 0 && address.getPort() <= 65_535, rule);
            return address;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(rule + " A host's name may hold letters, digits, dots and -.", e);
        }
    }
}
