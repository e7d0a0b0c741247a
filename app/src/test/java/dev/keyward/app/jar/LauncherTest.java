package dev.keyward.app.jar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher, in a checkout of its own, with scripts in place of Maven and Java that note how they were called. */
class LauncherTest {
    private static final FileTime LONG_AGO = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));

    @TempDir
    Path folder;

    private Path checkout;
    private Path jar;
    private Path source;

    @BeforeEach
    void layOut() throws IOException {
        checkout = folder.toRealPath().resolve("a checkout");
        jar = checkout.resolve("app/target/keyward.jar");
        source = write(checkout.resolve("app/src/main/Some.java"), "");
        write(checkout.resolve("pom.xml"), "");
        write(checkout.resolve("app/pom.xml"), "");
        write(checkout.resolve("examples/spaces/some.yaml"), "");
        write(
                checkout.resolve("keyward"),
                Files.readString(Path.of("../keyward"))
                        .replace("/sys/fs/cgroup", folder.resolve("cgroup").toString()));
        write(folder.resolve("jdk/bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$LC_ALL\" \"$@\"; cat\n");
        write(folder.resolve("bin/mvn"), """
                #!/bin/sh
                cat >/dev/null; echo noise; mkdir -p app/target; touch app/target/keyward.jar; exit "${MVN_EXIT:-0}"
                """);
        Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../a checkout/keyward"));
    }

    @Test
    void buildsOnceThroughALinkAndLeavesArgumentsAndStreamsToTheCommand() {
        Run first = launch(Map.of(), "owners", "get", "two words", "*").succeeded();
        assertThat(first.err()).contains("Building");
        assertThat(first.out().lines())
                .startsWith("C.UTF-8")
                .endsWith("-jar", jar.toString(), "owners", "get", "two words", "*", "input")
                .doesNotContain("noise");
        assertThat(launch(Map.of()).succeeded().err()).isEmpty();
    }

    @Test
    void buildsAgainWhenASourceChangesOrGoes() throws IOException {
        buildLongAgo();
        Files.writeString(source, "changed");
        assertThat(launch(Map.of()).succeeded().err()).contains("Building");
        buildLongAgo();
        Files.delete(source);
        assertThat(launch(Map.of()).succeeded().err()).contains("Building");
        buildLongAgo();
        Files.writeString(checkout.resolve("examples/spaces/some.yaml"), "changed");
        assertThat(launch(Map.of()).succeeded().err()).contains("Building");
    }

    @Test
    void onlyAClientCommandUsesTheClassArchiveAndOnlyIfOneCouldBeMade() throws IOException {
        assertThat(launch(Map.of(), "keys", "list").succeeded().out()).doesNotContain("SharedArchiveFile");
        Path archive = Files.writeString(jar.resolveSibling("client.jsa"), "classes");
        Files.setLastModifiedTime(archive, FileTime.from(Instant.now().plusSeconds(60)));
        assertThat(launch(Map.of(), "keys", "list").out().lines()).contains("-XX:SharedArchiveFile=" + archive);
        assertThat(launch(Map.of(), "serve").out()).doesNotContain("SharedArchiveFile");
        Files.setLastModifiedTime(archive, LONG_AGO);
        assertThat(launch(Map.of(), "keys", "list").succeeded().out()).doesNotContain("SharedArchiveFile");
    }

    @Test
    void aFailedBuildShowsItsLogAndLeavesNoJar() {
        Run run = launch(Map.of("MVN_EXIT", "1"));
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).contains("noise", "The build failed.");
        assertThat(run.out()).isEmpty();
        assertThat(jar).doesNotExist();
    }

    @Test
    void withoutSourcesAsInTheImageItOnlyRuns() throws IOException {
        write(jar, "");
        Files.setLastModifiedTime(jar, LONG_AGO);
        Files.delete(checkout.resolve("pom.xml"));
        assertThat(launch(Map.of()).succeeded().err()).isEmpty();
    }

    @Test
    void theUsersJvmFlagsComeLastAndTheirCollectorIsTheOnlyOne() {
        Run run = launch(Map.of("KEYWARD_JAVA_OPTS", "-Xmx8g -XX:+UseZGC"), "serve");
        assertThat(run.out().lines()).containsSequence("-Xmx8g", "-XX:+UseZGC", "-jar");
        assertThat(run.out()).containsOnlyOnce("-XX:+Use").doesNotContain("-Xmn");
    }

    @Test
    void aSmallHeapOfTheUsersIsNotBelowTheFirstSize() {
        assertThat(launch(Map.of(), "serve").out().lines()).contains("-Xms384m", "-Xmx1024m");
        assertThat(launch(Map.of("KEYWARD_JAVA_OPTS", "-Xmx256m"), "serve")
                        .out()
                        .lines())
                .contains("-Xms64m")
                .doesNotContain("-Xms384m");
    }

    @ParameterizedTest
    @CsvSource({
        "memory.max, max, 384, 1024",
        "memory.max, 8589934592, 384, 1024",
        "memory.max, 1073741824, 384, 409",
        "memory.max, 536870912, 204, 204",
        "memory.max, 134217728, 128, 128",
        "memory/memory.limit_in_bytes, 536870912, 204, 204",
        "memory/memory.limit_in_bytes, 9223372036854771712, 384, 1024"
    })
    void theHeapFollowsTheContainersLimit(String file, String limit, int first, int bound) throws IOException {
        write(folder.resolve("cgroup").resolve(file), limit + "\n");
        assertThat(launch(Map.of(), "serve").out().lines()).contains("-Xms" + first + "m", "-Xmx" + bound + "m");
    }

    @Test
    void inTheImageNativeLibrariesGoToTheDataDirAndOldOnesAreRemoved() throws IOException {
        Path scratch = folder.resolve("a data dir/tmp");
        Map<String, String> variables =
                Map.of("KEYWARD_DATA_DIR", scratch.getParent().toString());
        assertThat(launch(variables, "serve").out()).doesNotContain("tmpdir");

        Files.delete(checkout.resolve("pom.xml"));
        Path left = Files.setLastModifiedTime(write(scratch.resolve("librocksdbjni1.so"), ""), LONG_AGO);
        Path other = Files.setLastModifiedTime(write(scratch.resolve("rows"), ""), LONG_AGO);
        assertThat(launch(variables, "serve").out().lines()).contains("-Djava.io.tmpdir=" + scratch);
        assertThat(left).doesNotExist();
        assertThat(other).exists();
    }

    @Test
    void theUsersBoundOnDirectMemoryIsTheOnlyOne() {
        assertThat(launch(Map.of(), "serve").out().lines()).contains("-XX:MaxDirectMemorySize=256g");
        assertThat(launch(Map.of("JAVA_TOOL_OPTIONS", "-XX:MaxDirectMemorySize=1g"), "serve")
                        .out())
                .doesNotContain("MaxDirectMemorySize");
    }

    private void buildLongAgo() throws IOException {
        launch(Map.of()).succeeded();
        try (Stream<Path> files = Files.walk(checkout)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, LONG_AGO);
            }
        }
        assertThat(launch(Map.of()).err()).isEmpty();
    }

    private Run launch(Map<String, String> variables, String... arguments) {
        Map<String, String> environment = new HashMap<>(variables);
        environment.put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        environment.put("JAVA_HOME", folder.resolve("jdk").toString());
        environment.put("LC_ALL", "C");
        List<String> command =
                new ArrayList<>(List.of(folder.resolve("bin/link").toString()));
        command.addAll(List.of(arguments));
        return Program.start(folder, environment, command).finish("input");
    }

    private static Path write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
}
