package dev.keyward.cli.options;

import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.Credential;
import dev.keyward.cli.output.Output;
import dev.keyward.cli.terminal.Terminal;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags of every client command, and the clients and output that they describe. Use it as a {@code @Mixin}. */
public final class ClientOptions {
    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(
            names = "--space",
            paramLabel = "ID",
            defaultValue = "default",
            description = "The space. Default: default.")
    String space;

    @Option(names = "--json", description = "Print the API's answer as JSON.")
    boolean json;

    @Option(
            names = "--url",
            paramLabel = "URL",
            defaultValue = "http://127.0.0.1:8080",
            description = "The admin port. Default: http://127.0.0.1:8080.")
    String url;

    @Option(
            names = "--check-url",
            paramLabel = "URL",
            defaultValue = "http://127.0.0.1:8081",
            description = "The check port. Default: http://127.0.0.1:8081.")
    String checkUrl;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "keyward-data",
            description = "Where to find root-key if KEYWARD_ADMIN_KEY is not set. Default: keyward-data.")
    Path dataDir;

    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            description = "For HTTPS, trust the certificates in this PEM file in place of the system's.")
    @Nullable
    Path caCert;

    public String space() {
        return space;
    }

    /** The admin port, as it was given. */
    public String url() {
        return url;
    }

    public boolean json() {
        return json;
    }

    public Terminal terminal() {
        return Terminal.of(command);
    }

    public Output output() {
        return new Output(terminal(), json);
    }

    /** A call to a route under {@code /v1/spaces/{space}}. */
    public ApiRequest inSpace(String method, String... segments) {
        return ApiRequest.to(method, "v1", "spaces", space).under(segments);
    }

    /** A new client of the admin port. Keep it for as many calls as the command makes. */
    public ApiClient admin() {
        URI base = address("--url", url);
        return new ApiClient(base, "--url", Credential.adminKey(terminal().environment(), dataDir), caCert, terminal());
    }

    /** A new client of the check port, which never sees the admin key. */
    public ApiClient checks() {
        Credential token = Credential.checkToken(terminal().environment());
        return new ApiClient(address("--check-url", checkUrl), "--check-url", token, caCert, terminal());
    }

    /** Whether the flag is on the command line, rather than in a variable or left out. */
    public boolean isTyped(String flag) {
        return command.commandLine().getParseResult().hasMatchedOption(flag);
    }

    /** Ends the command with exit code 2. */
    public ParameterException wrongUsage(String message) {
        return new ParameterException(command.commandLine(), message);
    }

    private URI address(String flag, String text) {
        // The parent would take these and drop them, and the command would act on another server.
        if (!command.parent().commandLine().getParseResult().matchedOptions().isEmpty()) {
            throw wrongUsage("Put the flags after '" + command.name() + "'.");
        }
        String form = flag + " must be an address such as http://127.0.0.1:8080 or https://keys.example.com.";
        URI uri;
        try {
            uri = URI.create(text.strip().replaceFirst("/+$", ""));
        } catch (IllegalArgumentException e) {
            throw wrongUsage(form);
        }
        boolean web = "http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme());
        boolean bare = uri.getRawUserInfo() == null && uri.getRawQuery() == null && uri.getRawFragment() == null;
        if (!web || !bare || uri.getHost() == null || uri.getPort() > 65_535) {
            throw wrongUsage(form);
        }
        return uri;
    }
}
