package dev.keyward.app.testing;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The machine's own programs. A test that lacks one is skipped, but in CI it fails. */
public final class Installed {
    private Installed() {}

    /** Debian keeps servers in a folder that is not on an ordinary user's path. */
    public static String program(String name) {
        Optional<Path> program = Stream.of(
                        (System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        if (program.isEmpty()) {
            skipWithout(name);
        }
        return program.orElseThrow().toString();
    }

    public static void skipWithout(String name) {
        String message = name + " is not installed, so the tests that use it cannot run. See CONTRIBUTING.md.";
        if (!List.of(requireNonNullElse(System.getenv("MAY_BE_MISSING"), "").split(" ", -1))
                .contains(name)) {
            assertThat(System.getenv("CI")).withFailMessage(message).isNotEqualTo("true");
        }
        System.err.println(message);
        assumeTrue(false, message);
    }
}
