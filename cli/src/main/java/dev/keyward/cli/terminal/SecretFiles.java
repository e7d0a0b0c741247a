package dev.keyward.cli.terminal;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Lets each variable that holds a secret name a file instead: {@code KEYWARD_ROOT_KEY_FILE} for {@code KEYWARD_ROOT_KEY}. */
public final class SecretFiles {
    private static final String SUFFIX = "_FILE";
    private static final Pattern SECRET = Pattern.compile(
            "KEYWARD_(ROOT_KEY|SEALING_KEY|SEALING_KEY_PREVIOUS|REPLAY_KEY|ADMIN_KEY|SSO_CLIENT_SECRET|CHECK_TOKEN|JWT_[A-Z0-9_]+)");

    /** What is put in the wrong variable may be the secret itself, which no message repeats. */
    private static final Pattern SURELY_A_PATH = Pattern.compile("(\\.{0,2}/.*[/.].*)|.{1,15}");

    private SecretFiles() {}

    /**
     * The environment with the secrets read from their files.
     *
     * @param needed the secrets that the caller uses. The file of another may be one that this process cannot read
     */
    public static Map<String, String> resolve(Map<String, String> environment, Predicate<String> needed) {
        Map<String, String> resolved = new HashMap<>(environment);
        environment.keySet().stream()
                .filter(name -> name.endsWith(SUFFIX))
                .map(name -> name.substring(0, name.length() - SUFFIX.length()))
                .filter(name -> holdsSecret(name) && needed.test(name))
                .sorted()
                .forEach(name -> valueOf(environment, name).ifPresent(value -> resolved.put(name, value)));
        return resolved;
    }

    /** One secret, from its variable or its file. */
    public static Optional<String> valueOf(Map<String, String> environment, String name) {
        String given = environment.getOrDefault(name, "");
        String file = environment.getOrDefault(name + SUFFIX, "");
        if (file.isEmpty() || isItselfALoginSecret(name + SUFFIX, file)) {
            return Optional.of(given).filter(value -> !value.isEmpty());
        }
        String secret = read(name + SUFFIX, file);
        if (!given.isEmpty() && !withoutLineEnd(given).equals(secret)) {
            throw new CommandFailure(name + " and " + name + SUFFIX + " are both set, and differ. Set only one.");
        }
        return Optional.of(given.isEmpty() ? secret : given);
    }

    /** The variable that the secret comes from, for a message. */
    public static String sourceOf(Map<String, String> environment, String name) {
        return environment.getOrDefault(name + SUFFIX, "").isEmpty() ? name : name + SUFFIX;
    }

    static boolean holdsSecret(String name) {
        return SECRET.matcher(name).matches();
    }

    /** A space may name any {@code KEYWARD_JWT_} variable for its secret, also one that ends in {@code _FILE}. */
    private static boolean isItselfALoginSecret(String name, String value) {
        return name.startsWith("KEYWARD_JWT_") && value.matches("[^/.]{32,}") && !isFile(value);
    }

    private static boolean isFile(String name) {
        try {
            return Files.exists(Path.of(name));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private static String read(String variable, String file) {
        String named =
                variable + " names " + (SURELY_A_PATH.matcher(file).matches() ? file + ", which" : "a file that");
        String secret;
        try {
            secret = withoutLineEnd(TextFiles.read(Path.of(file)));
        } catch (UncheckedIOException e) {
            throw new CommandFailure(named
                    + (e.getCause() instanceof NoSuchFileException ? " does not exist." : " this user may not read."));
        } catch (CommandFailure | InvalidPathException e) {
            throw new CommandFailure(named + " is not a small file of UTF-8 text.");
        }
        // An empty check token would leave the check routes open.
        if (secret.isBlank()) {
            throw new CommandFailure(named + " is empty. Put the secret in it, or unset the variable.");
        }
        return secret;
    }

    private static String withoutLineEnd(String text) {
        int end = text.length();
        while (end > 0 && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
            end--;
        }
        return text.substring(0, end);
    }
}
