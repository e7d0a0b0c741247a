package dev.keyward.bench.cluster;

import dev.keyward.app.Keyward;
import dev.keyward.kafka.follow.LocalStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A {@code keyward serve} process, which keeps its ports and its data dir from one start to the next. */
public final class NodeProcess {
    private static final Duration READY_TIMEOUT = Duration.ofMinutes(3);

    private final ChildProcess process;
    private final Path dataDir;
    private final JsonClient admin;
    private final JsonClient check;
    private final JsonClient health;
    private final String bootstrapServers;
    private final Function<Path, List<String>> commandFor;

    private NodeProcess(
            Workspace lab,
            String name,
            String roles,
            String bootstrapServers,
            List<String> jvmFlags,
            List<String> flags) {
        int port = Ports.next();
        this.dataDir = lab.scratch(name);
        this.bootstrapServers = bootstrapServers;
        this.admin = new JsonClient(port).withHeader("Authorization", "Bearer " + lab.rootKey());
        this.check = new JsonClient(port + 1);
        this.health = (roles.equals("verifier") ? check : admin).withTimeout(Duration.ofSeconds(2));
        List<String> arguments = new ArrayList<>(List.of(
                "serve",
                "--roles=" + roles,
                "--node-id=" + name,
                "--data-dir=" + dataDir,
                "--admin-port=" + port,
                "--check-port=" + (port + 1)));
        arguments.addAll(flags);
        this.process = lab.java(name, jvmFlags, Keyward.class.getName(), arguments);
        this.commandFor = jar -> lab.javaCommand(jar.toString(), jvmFlags, Keyward.class.getName(), arguments);
    }

    /** Prepares a node with some of {@code registry,api,verifier}, and further flags of {@code serve}. */
    public static NodeProcess of(Workspace lab, String name, String roles, String bootstrapServers, String... flags) {
        return of(lab, name, roles, bootstrapServers, List.of(), flags);
    }

    public static NodeProcess of(
            Workspace lab, String name, String roles, String bootstrapServers, List<String> jvmFlags, String... flags) {
        List<String> all = new ArrayList<>(List.of(flags));
        all.add("--kafka=" + bootstrapServers);
        return new NodeProcess(lab, name, roles, bootstrapServers, jvmFlags, all);
    }

    /** Prepares a node with every role and its embedded broker. */
    public static NodeProcess alone(Workspace lab, String name, List<String> jvmFlags, String... flags) {
        int port = Ports.next();
        List<String> all = new ArrayList<>(List.of(flags));
        all.add("--kafka-port=" + port);
        return new NodeProcess(lab, name, "kafka,registry,api,verifier", Ports.HOST + ":" + port, jvmFlags, all);
    }

    public String name() {
        return process.name();
    }

    public ChildProcess process() {
        return process;
    }

    public Path dataDir() {
        return dataDir;
    }

    public String bootstrapServers() {
        return bootstrapServers;
    }

    /** The admin port, with the root key. */
    public JsonClient admin() {
        return admin;
    }

    public JsonClient check() {
        return check;
    }

    /** Has it run this jar from its next start on. */
    public NodeProcess install(Path jar) {
        process.replaceCommand(commandFor.apply(jar));
        return this;
    }

    public NodeProcess start() {
        process.start();
        return this;
    }

    public boolean isReady() {
        return health.get("/readyz").status() == 200;
    }

    public NodeProcess awaitReady() {
        Await.until(name() + " to be ready", READY_TIMEOUT, () -> {
            process.requireAlive();
            return isReady();
        });
        return this;
    }

    /** Kills it and removes its data dir. */
    public void wipe() {
        process.kill();
        LocalStore.delete(dataDir);
    }
}
