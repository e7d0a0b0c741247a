package dev.keyward.app.serve;

import dev.keyward.app.cluster.ExtraClassPath;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.FlagVariables;
import dev.keyward.cli.terminal.SecretFiles;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.kafka.cluster.ClusterException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code keyward serve}. */
@Command(
        name = "serve",
        header = "Run the server: by default a broker, the registry, the admin API and a verifier.",
        description = {
            "KEYWARD_ROOT_KEY opens every admin route, and KEYWARD_SEALING_KEY seals kept replies, cookies and signing secrets; while it is being changed, KEYWARD_SEALING_KEY_PREVIOUS holds the old one. With the embedded broker they are generated into the data dir; with --kafka, api nodes must be given them. Likewise, KEYWARD_REPLAY_KEY seals the answers that proxies keep. If KEYWARD_CHECK_TOKEN is set, the check routes want it in Keyward-Token. Each may be read from a file instead, as with KEYWARD_ROOT_KEY_FILE."
        })
public final class ServeCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(ServeCommand.class);
    private static final Duration POLL = Duration.ofMillis(20);
    private static final int POLLS_BEFORE_EXPLAINING = 1_000;

    @Spec
    CommandSpec spec;

    @Mixin
    ServeFlags flags;

    @Override
    public Integer call() throws InterruptedException {
        flags.logFormat.apply();
        Terminal terminal = Terminal.of(spec);
        List<String> links = FlagVariables.takenByLinks(spec);
        if (!links.isEmpty()) {
            LOG.warn("Ignoring {}, which a Kubernetes or Docker service link has set.", String.join(", ", links));
        }
        ExtraClassPath.apply(terminal);
        Node node;
        try {
            node = new Node(flags, terminal.environmentWithSecrets(this::needsSecret));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage());
        }
        Runtime.getRuntime().addShutdownHook(new Thread(node::close, "keyward-shutdown"));
        try {
            node.start();
        } catch (ClusterException | UncheckedIOException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()), e);
        }
        for (int polls = 1; !node.isReady() && !node.isStopping(); polls++) {
            if (polls == POLLS_BEFORE_EXPLAINING) {
                node.unreadiness().ifPresent(why -> LOG.warn("Not ready yet. {}", why));
            }
            Thread.sleep(POLL.toMillis());
        }
        if (node.isReady()) {
            announce(node, terminal);
            // Starting leaves garbage that an idle process would never collect, nor give back.
            System.gc();
        }
        Thread.currentThread().join();
        return 0;
    }

    private boolean needsSecret(String variable) {
        return switch (variable) {
            case "KEYWARD_ADMIN_KEY" -> false;
            case "KEYWARD_ROOT_KEY", "KEYWARD_SEALING_KEY", "KEYWARD_SEALING_KEY_PREVIOUS" -> flags.has(Role.API);
            case "KEYWARD_SSO_CLIENT_SECRET" -> flags.has(Role.API);
            case "KEYWARD_REPLAY_KEY" -> flags.proxy.settings() != null;
            default -> flags.has(Role.API) || flags.has(Role.VERIFIER);
        };
    }

    private void announce(Node node, Terminal terminal) {
        PrintWriter out = terminal.out();
        String source = SecretFiles.sourceOf(terminal.environment(), "KEYWARD_ROOT_KEY");
        boolean givenKey = terminal.variable(source).isPresent();
        out.println("Keyward is ready.");
        node.adminUrl().ifPresent(url -> out.println((flags.has(Role.API) ? "  Admin     " : "  Probes    ") + url));
        node.checkUrl().ifPresent(url -> out.println("  Checks    " + url));
        node.proxyUrl().ifPresent(url -> out.println("  Proxy     " + url));
        out.println("  Kafka     " + flags.kafka.servers(flags.kafkaPort)
                + (flags.kafka.isEmbedded() ? " (embedded)" : ""));
        if (flags.has(Role.API)) {
            out.println("  Root key  " + (givenKey ? "in " + source : flags.dataDir.resolve("root-key")));
            String url = node.adminUrl().orElseThrow().toString();
            out.println("Try: " + (givenKey ? source.replace("ROOT", "ADMIN") + "=$" + source + " " : "") + program()
                    + " keys create --owner me --name first"
                    + (url.equals("http://127.0.0.1:8080") ? "" : " --url " + url)
                    + (givenKey || flags.dataDir.equals(Path.of("keyward-data"))
                            ? ""
                            : " --data-dir " + quoted(flags.dataDir.toString())));
        }
    }

    /** How this process was started: by the launcher, which says its own name, or as a jar. */
    private static String program() {
        String launcher = System.getProperty("keyward.launcher");
        String classPath = System.getProperty("java.class.path", "");
        return launcher != null
                ? quoted(launcher)
                : classPath.endsWith("keyward.jar") ? "java -jar " + quoted(classPath) : "keyward";
    }

    private static String quoted(String word) {
        return word.matches("[\\w./:-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
