package dev.keyward.cli.client;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.SecretFiles;
import dev.keyward.cli.terminal.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A header that every request carries, and the variable or file that its value came from. */
public record Credential(String header, String value, String source) {
    /** From its variable, or else the root key in the data dir. */
    public static Credential adminKey(Map<String, String> environment, Path dataDir) {
        Optional<Credential> given = fromVariable(environment, "Authorization", "Bearer ", "KEYWARD_ADMIN_KEY");
        if (given.isPresent()) {
            return given.get();
        }
        Path file = dataDir.resolve("root-key");
        if (Files.notExists(file)) {
            throw new CommandFailure("There is no admin key: KEYWARD_ADMIN_KEY is not set, and " + file
                    + " does not exist. Set the variable, or give --data-dir the folder of 'keyward serve'.");
        }
        return checked("Authorization", "Bearer ", TextFiles.read(file), file.toString());
    }

    /** The check token, if one is set. */
    public static @Nullable Credential checkToken(Map<String, String> environment) {
        return fromVariable(environment, "Keyward-Token", "", "KEYWARD_CHECK_TOKEN")
                .orElse(null);
    }

    @Override
    public String toString() {
        return source;
    }

    private static Optional<Credential> fromVariable(
            Map<String, String> environment, String header, String scheme, String variable) {

        return SecretFiles.valueOf(environment, variable)
                .map(text -> checked(header, scheme, text, SecretFiles.sourceOf(environment, variable)));
    }

    /** Checked here, since the HTTP client's own complaint would quote the value. */
    private static Credential checked(String header, String scheme, String text, String source) {
        String value = text.strip();
        if (!value.matches("[ -~]+")) {
            throw new CommandFailure(source + " must hold one line of printable ASCII.");
        }
        return new Credential(header, scheme + value, source);
    }
}
