package dev.keyward.app.cli;

import dev.keyward.app.CommandFailure;
import dev.keyward.app.SecretFiles;
import dev.keyward.app.Terminal;
import dev.keyward.app.cli.ApiClient.Credential;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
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

    String space() {
        return space;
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
    public Call inSpace(String method, String... segments) {
        return Call.to(method, "v1", "spaces", space).under(segments);
    }

    /** A new client of the admin port. Keep it for as many calls as the command makes. */
    public ApiClient admin() {
        URI base = address("--url", url);
        return new ApiClient(base, "--url", adminKey(), caCert, terminal());
    }

    /** A new client of the check port, which never sees the admin key. */
    ApiClient checks() {
        Credential token =
                fromVariable("Keyward-Token", "", "KEYWARD_CHECK_TOKEN").orElse(null);
        return new ApiClient(address("--check-url", checkUrl), "--check-url", token, caCert, terminal());
    }

    /** Whether the flag is on the command line, rather than in a variable or left out. */
    boolean isTyped(String flag) {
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

    private Credential adminKey() {
        Optional<Credential> given = fromVariable("Authorization", "Bearer ", "KEYWARD_ADMIN_KEY");
        if (given.isPresent()) {
            return given.get();
        }
        Path file = dataDir.resolve("root-key");
        if (Files.notExists(file)) {
            throw new CommandFailure("There is no admin key: KEYWARD_ADMIN_KEY is not set, and " + file
                    + " does not exist. Set the variable, or give --data-dir the folder of 'keyward serve'.");
        }
        return credential("Authorization", "Bearer ", SavedText.read(file), file.toString());
    }

    private Optional<Credential> fromVariable(String header, String scheme, String variable) {
        Map<String, String> environment = terminal().environment();
        return SecretFiles.valueOf(environment, variable)
                .map(text -> credential(header, scheme, text, SecretFiles.sourceOf(environment, variable)));
    }

    /** Checked here, since the HTTP client's own complaint would quote the value. */
    private static Credential credential(String header, String scheme, String text, String source) {
        String value = text.strip();
        if (!value.matches("[ -~]+")) {
            throw new CommandFailure(source + " must hold one line of printable ASCII.");
        }
        return new Credential(header, scheme + value, source);
    }
}
