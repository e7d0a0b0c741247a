package dev.keyward.app.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Installed;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Builds a copy of a Spring Boot example with a Maven run of its own. */
final class MavenExample {
    private MavenExample() {}

    /** Gives the command that runs it. */
    static List<String> build(Path source) throws IOException, InterruptedException {
        Path copy = TestBroker.scratchDirectory();
        Files.copy(source.resolve("pom.xml"), copy.resolve("pom.xml"));
        try (Stream<Path> files = Files.walk(source.resolve("src"))) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(source.relativize(file)));
            }
        }
        Path log = copy.resolve("log");
        Process maven = new ProcessBuilder(Installed.program("mvn"), "-B", "-q", "-Dmaven.test.skip", "package")
                .directory(copy.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            boolean built = maven.waitFor(10, TimeUnit.MINUTES) && maven.exitValue() == 0;
            assertThat(built).as(Files.readString(log)).isTrue();
        } finally {
            maven.destroyForcibly();
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-jar",
                copy.resolve("target/app.jar").toString());
    }
}
