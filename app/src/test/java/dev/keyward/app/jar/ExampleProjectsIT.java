package dev.keyward.app.jar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.TestNode;
import dev.keyward.schemas.spaces.Space;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example projects, each built by a Maven run of its own, outside the reactor. */
class ExampleProjectsIT {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final String VERSION = "0.2.0";

    @TempDir
    Path folder;

    @Test
    void aServiceChecksKeysWithOneDependency() throws IOException {
        TestNode node = TestNode.shared();
        String allowed = node.space(Space.DEFAULT)
                .create("ada", "'scopes': ['orders:read']")
                .secret();
        String other = node.space(Space.DEFAULT).create("bob").secret();

        String classPath = build("embedded-verifier", "-Dmaven.repo.local=" + repositoryWithThisBuild());
        assertThat(Stream.of(classPath.split(File.pathSeparator, -1))
                        .map(entry -> Path.of(entry).getFileName().toString()))
                .contains("keyward-verifier-" + VERSION + ".jar")
                .noneMatch(jar -> jar.matches(
                        ".*(kafka_2|kafka-server|kafka-streams|undertow|logback|prometheus|keyward-registry).*"));
        Run run = java(
                        classPath,
                        Map.of(),
                        "CheckKeys",
                        node.kafka().bootstrapServers(),
                        node.kafka().topicPrefix())
                .finish(allowed + "\n" + other + "\nguess\n");
        assertThat(run.succeeded().out().lines())
                .containsExactly("VALID ada", "INSUFFICIENT_SCOPE bob", "UNKNOWN_KEY -");
    }

    @Test
    void aGeneratedClientCreatesVerifiesRotatesAndRevokes() throws IOException {
        TestNode node = TestNode.shared();
        Path served = Files.writeString(
                folder.resolve("openapi.json"),
                node.anonymous().get("/openapi.json").text());

        String classPath = build("generated-client", "-Dopenapi=" + served);
        Run run = java(
                        classPath,
                        Map.of("KEYWARD_ADMIN_KEY", TestNode.ROOT_KEY),
                        "Lifecycle",
                        node.adminUrl().toString(),
                        node.checkUrl().toString())
                .finish("");
        assertThat(run.succeeded().out().lines())
                .containsExactly(
                        "created: VALID", "replaced: REVOKED", "rotated: VALID", "revoked everywhere: REVOKED");
    }

    /** Builds a copy of an example, and returns its class path. */
    private String build(String example, String flag) throws IOException {
        Path source = ROOT.resolve("examples").resolve(example);
        copy(source.resolve("pom.xml"), folder.resolve("pom.xml"));
        try (Stream<Path> files = Files.list(source.resolve("src/main/java"))) {
            for (Path file : files.toList()) {
                copy(file, folder.resolve(source.relativize(file)));
            }
        }
        Run maven = Program.start(
                        folder,
                        Map.of("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"),
                        List.of("mvn", "-B", "-q", flag, "compile"))
                .finish("");
        assertThat(maven.exitCode()).as(maven.out() + maven.err()).isZero();
        return folder.resolve("target/classes")
                + File.pathSeparator
                + Files.readString(folder.resolve("target/classpath"));
    }

    /**
     * A local repository as {@code mvn install} would leave it. The user's own must not get this build's artifacts, so
     * this one has them, and links to all else.
     */
    private Path repositoryWithThisBuild() throws IOException {
        Path repository = Files.createDirectory(folder.resolve("repository"));
        try (Stream<Path> groups = Files.list(Path.of(System.getProperty("localRepository")))) {
            for (Path group : groups.filter(path -> !path.endsWith("dev")).toList()) {
                Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
            }
        }
        Function<String, String> base =
                artifact -> "dev/keyward/%s/%s/%s-%s".formatted(artifact, VERSION, artifact, VERSION);
        copy(ROOT.resolve("pom.xml"), repository.resolve(base.apply("keyward") + ".pom"));
        for (String module : List.of("schemas", "kafka", "verifier")) {
            String artifact = "keyward-" + module;
            copy(ROOT.resolve(module + "/pom.xml"), repository.resolve(base.apply(artifact) + ".pom"));
            copy(
                    ROOT.resolve(module + "/target/" + artifact + "-" + VERSION + ".jar"),
                    repository.resolve(base.apply(artifact) + ".jar"));
        }
        return repository;
    }

    private Program java(String classPath, Map<String, String> variables, String... arguments) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return Program.start(
                folder,
                variables,
                Stream.concat(Stream.of(java, "-XX:TieredStopAtLevel=1", "-cp", classPath), Stream.of(arguments))
                        .toList());
    }

    private static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to.getParent());
        Files.copy(from, to);
    }
}
