package dev.keyward.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import picocli.CommandLine.Model.CommandSpec;

/** The variables and standard streams of one run. Commands use these and never {@code System}, so tests can give their own. */
public record Terminal(Map<String, String> environment, InputStream in, StandardOutput out, PrintWriter err) {
    /** The root command, from which its subcommands get their terminal. */
    public interface Source {
        Terminal terminal();
    }

    /** Output is UTF-8 whatever the locale, since scripts read it as JSON. */
    public static Terminal of(Map<String, String> environment, InputStream in, OutputStream out, OutputStream err) {
        return new Terminal(environment, in, StandardOutput.of(out), new PrintWriter(err, true, UTF_8));
    }

    /** The terminal of the run that a command, with its {@code @Spec} field, is part of. */
    public static Terminal of(CommandSpec command) {
        return ((Source) command.root().userObject()).terminal();
    }

    public static Terminal system() {
        // System.out would hide a failed write, such as that of a new secret to a full disk.
        return of(ProcessEnvironment.read(), System.in, new FileOutputStream(FileDescriptor.out), System.err);
    }

    /**
     * A variable's value. An empty one counts as not set, which is what {@code VAR=} means to most people; so does a
     * service link.
     */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isEmpty() && !ServiceLinks.isLink(environment, name));
    }

    /** The variables with the needed secrets read from their files, and without service links. */
    public Map<String, String> environmentWithSecrets(Predicate<String> needed) {
        Map<String, String> own = new HashMap<>(environment);
        own.keySet().removeIf(name -> ServiceLinks.isLink(environment, name));
        return SecretFiles.resolve(own, needed);
    }

    /** Writes one line to standard error. */
    public void warn(String message) {
        err.println("keyward: " + harmless(message));
    }

    /** Spells out what would move the cursor, start an escape sequence, reorder a line or hide in it. */
    public static String harmless(String text) {
        StringBuilder shown = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            if (!isHarmful(c)) {
                shown.appendCodePoint(c);
            } else if (c == '\n') {
                shown.append("\\n");
            } else {
                // JSON's own notation, so that JSON text keeps its meaning.
                for (char unit : Character.toChars(c)) {
                    shown.append("\\u").append(HexFormat.of().toHexDigits(unit));
                }
            }
        });
        return shown.toString();
    }

    private static boolean isHarmful(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR, Character.SURROGATE ->
                true;
            // Emoji and several scripts are spelled with the two joiners.
            case Character.FORMAT -> c != 0x200C && c != 0x200D;
            default -> false;
        };
    }
}
