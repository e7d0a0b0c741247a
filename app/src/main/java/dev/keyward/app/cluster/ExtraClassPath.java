package dev.keyward.app.cluster;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.Terminal;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * Offers the jars of {@code KEYWARD_CLASSPATH} to Kafka's clients, which look for login modules and config providers in
 * their thread's class loader. Threads inherit that, and unlike {@code -cp} it also works with {@code java -jar}.
 */
public final class ExtraClassPath {
    private static final String VARIABLE = "KEYWARD_CLASSPATH";

    private ExtraClassPath() {}

    /** Holds for this thread, and for those that it starts. Keyward's own classes come first. */
    public static void apply(Terminal terminal) {
        terminal.variable(VARIABLE).ifPresent(entries -> {
            URL[] urls = Stream.of(entries.split(File.pathSeparator, -1))
                    .filter(entry -> !entry.isEmpty())
                    .flatMap(entry -> urlsOf(entry).stream())
                    .toArray(URL[]::new);
            Thread.currentThread()
                    .setContextClassLoader(new URLClassLoader(urls, ExtraClassPath.class.getClassLoader()));
        });
    }

    /** A folder, with or without a star after it, stands for its classes and its jars. */
    private static List<URL> urlsOf(String entry) {
        try {
            Path path = Path.of(entry.replaceFirst("(^|(?<=[/\\\\]))\\*(\\.jar)?$", "."));
            if (!Files.exists(path)) {
                throw new CommandFailure(VARIABLE + " names " + entry + ", which does not exist.");
            } else if (!Files.isDirectory(path)) {
                return List.of(urlOfJar(path));
            }
            List<URL> urls = new ArrayList<>(List.of(path.toUri().toURL()));
            try (Stream<Path> files = Files.list(path)) {
                for (Path file : files.sorted().toList()) {
                    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".jar")) {
                        urls.add(urlOfJar(file));
                    }
                }
            }
            return urls;
        } catch (IOException | InvalidPathException e) {
            throw new CommandFailure(VARIABLE + " names " + entry + ", which this user cannot read.", e);
        }
    }

    /** A class loader would pass over a broken jar in silence. */
    private static URL urlOfJar(Path file) {
        try {
            new JarFile(file.toFile()).close();
            return file.toUri().toURL();
        } catch (IOException e) {
            throw new CommandFailure(
                    VARIABLE + " leads to " + file + ", which is not a jar that this user can read.", e);
        }
    }
}
