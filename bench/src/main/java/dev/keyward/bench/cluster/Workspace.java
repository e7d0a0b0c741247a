package dev.keyward.bench.cluster;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.schemas.keys.Base32;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** One run's folder, and all that the run has started. Closing ends every process, and keeps only the logs. */
public final class Workspace implements AutoCloseable {
    /** For many JVMs on few cores: quick to start and small, though slower once warm. Not for measuring speed. */
    public static final List<String> FRUGAL_JVM =
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms192m", "-Xmx512m", "-XX:-UsePerfData");

    private final Path directory;
    private final Path scratch;
    private final Path jar;
    private final List<String> jvmFlags;
    private final ResourceStack resources = new ResourceStack();
    private final String rootKey = "root_" + Base32.random(40);
    private final String replayKey = Base32.random(40);
    private final String sealingKey = Base32.random(40);

    private Workspace(Path directory, Path builtJar, List<String> jvmFlags) throws IOException {
        this.directory = directory;
        this.jvmFlags = new CopyOnWriteArrayList<>(jvmFlags);
        this.scratch = Files.createDirectories(directory.resolve("scratch"));
        resources.onClose(() -> LocalStore.delete(scratch));
        // A copy, so that a build during the run does not change it under the processes.
        this.jar = Files.copy(builtJar, scratch.resolve("keyward.jar"));
    }

    /** Opens a new folder under {@code bench/target/runs}. The property {@code keyward.jar} names the jar to run. */
    public static Workspace open(String name, List<String> jvmFlags) {
        Path jar = Path.of(System.getProperty("keyward.jar", "app/target/keyward.jar"))
                .toAbsolutePath();
        if (!Files.isRegularFile(jar)) {
            throw new IllegalStateException(jar + " does not exist. Build it with mvn package.");
        }
        try {
            Path runs = Files.createDirectories(
                    jar.resolveSibling("../../bench/target/runs").normalize());
            return new Workspace(Files.createTempDirectory(runs, name + "-"), jar, jvmFlags);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot prepare the run's folder", e);
        }
    }

    /** Holds the logs, and whatever else should outlast the run. */
    public Path directory() {
        return directory;
    }

    /** A path that is removed when the run ends. */
    public Path scratch(String name) {
        return scratch.resolve(name);
    }

    /** The run's copy of the built jar. */
    public Path jar() {
        return jar;
    }

    /** The checkout that the jar was built in. */
    public Path checkout() {
        return directory.resolve("../../../..").normalize();
    }

    public String rootKey() {
        return rootKey;
    }

    /** Has something closed with the run. */
    public <T extends AutoCloseable> T own(T resource) {
        return resources.add(resource);
    }

    /** Prepares a JVM that runs a main class of the jar. Flags given here win over the lab's. */
    public ChildProcess java(String name, List<String> flags, String mainClass, List<String> arguments) {
        // The arenas are bounded as the launcher bounds them.
        return program(
                name,
                javaCommand(classPathOf(mainClass), flags, mainClass, arguments),
                Map.of(
                        "KEYWARD_ROOT_KEY",
                        rootKey,
                        "KEYWARD_ADMIN_KEY",
                        rootKey,
                        "KEYWARD_SEALING_KEY",
                        sealingKey,
                        "KEYWARD_REPLAY_KEY",
                        replayKey,
                        "MALLOC_ARENA_MAX",
                        "2"));
    }

    List<String> javaCommand(String classPath, List<String> flags, String mainClass, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmFlags);
        command.addAll(flags);
        // A killed JVM leaves RocksDB's unpacked library behind.
        command.addAll(List.of("-Djava.io.tmpdir=" + scratch, "-cp", classPath, mainClass));
        command.addAll(arguments);
        return command;
    }

    /** Prepares any other program. */
    public ChildProcess program(String name, List<String> command, Map<String, String> environment) {
        return own(new ChildProcess(name, command, environment, directory.resolve(name + ".log")));
    }

    /**
     * Runs a whole node once, and has the JVMs that are prepared afterwards map the classes that it loaded. This pays
     * where processes are restarted often.
     */
    public void shareClasses() {
        Path archive = scratch("classes.jsa");
        NodeProcess sample = NodeProcess.alone(
                this, "class-sample", List.of("-XX:ArchiveClassesAtExit=" + archive, "-Xlog:cds=off"));
        sample.start().awaitReady();
        sample.admin().send("POST", "/v1/spaces/default/keys", Map.of("owner", "sample", "name", "sample"));
        sample.process().stop();
        jvmFlags.add("-XX:SharedArchiveFile=" + archive);
    }

    @Override
    public void close() {
        resources.close();
    }

    /** The jar, and for a main class of this module also the class path of this JVM. */
    private String classPathOf(String mainClass) {
        return mainClass.startsWith("dev.keyward.bench.")
                ? jar + ":" + System.getProperty("java.class.path")
                : jar.toString();
    }
}
