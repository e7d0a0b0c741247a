package dev.keyward.app.serve;

import dev.keyward.api.AdminApi;
import dev.keyward.api.EndUserRoutes;
import dev.keyward.api.PortHandler;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.check.CheckRoutes;
import dev.keyward.api.http.Tls;
import dev.keyward.api.login.Logins;
import dev.keyward.api.metrics.CheckMetrics;
import dev.keyward.api.metrics.Metrics;
import dev.keyward.api.metrics.WebhookMetrics;
import dev.keyward.api.notices.Notices;
import dev.keyward.api.oauth.IntrospectionRoute;
import dev.keyward.api.oauth.SigningKeyResealer;
import dev.keyward.api.sso.IdentityProvider;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.dashboard.Dashboard;
import dev.keyward.dashboard.assets.Assets;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.InSyncWatch;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.embedded.BrokerSupervisor;
import dev.keyward.kafka.embedded.DiskReserve;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.proxy.ProxyMetrics;
import dev.keyward.proxy.ProxyServer;
import dev.keyward.proxy.replays.Replays;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.UsageBacklog;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.registry.streams.Registry;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.VerifierSettings;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.verifier.replica.SpacePolicy;
import dev.keyward.webhooks.Deliveries;
import dev.keyward.webhooks.SealedSecrets;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * One process's roles, wired together. Its ports open first and answer 503, so that an orchestrator sees a node that
 * is starting rather than none.
 */
public final class Node implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(20);

    private final ServeFlags flags;
    private final Map<String, String> environment;
    private final DataDirectory data;
    private final HttpPorts ports;
    private final ResourceStack resources = new ResourceStack();
    private final Health health = new Health();
    private final Metrics metrics = new Metrics();
    private final PortHandler adminPort = new PortHandler(health, metrics);
    private final PortHandler checkPort = new PortHandler(health.ofChecks(), metrics);

    private volatile @Nullable AdminApi api;
    private @Nullable IdentityProvider identityProvider;
    private volatile @Nullable LowDiskGuard disk;
    private volatile ProxyServer.@Nullable Parts proxyParts;
    private final Function<Path, DiskReserve> disks;

    public Node(ServeFlags flags, Map<String, String> environment) {
        this(flags, environment, DiskReserve::of);
    }

    /** With another measure of the embedded broker's disk. */
    Node(ServeFlags flags, Map<String, String> environment, Function<Path, DiskReserve> disks) {
        flags.validate();
        this.disks = disks;
        this.flags = flags;
        this.environment = environment;
        this.data = new DataDirectory(flags.dataDir);
        this.ports = new HttpPorts(flags);
    }

    /** Starts every role. It returns before they are ready; after a failure, the node must be closed. */
    public void start() {
        KafkaSettings kafka = ClusterConnector.settings(flags);
        SSLContext tls =
                flags.tlsCert == null || flags.tlsKey == null ? null : Tls.fromPem(flags.tlsCert, flags.tlsKey);
        identityProvider = flags.has(Role.API) ? flags.sso.provider(environment) : null;
        resources.add(DirectoryLock.acquire(flags.dataDir));
        Secret rootKey = flags.has(Role.API)
                ? data.key(environment, "KEYWARD_ROOT_KEY", "root-key", flags.has(Role.KAFKA))
                : null;
        Sealer sealer = flags.has(Role.API) ? data.sealer(environment, flags.has(Role.KAFKA)) : null;
        HealthMetrics.add(metrics, health, () -> disk);
        ports.open(tls, adminPort, checkPort);
        if (!flags.has(Role.API)) {
            adminPort.openProbesOnly();
        }
        if (flags.has(Role.VERIFIER) || flags.has(Role.API)) {
            LibraryPreloader.start();
        }
        if (flags.has(Role.KAFKA)) {
            startBroker();
        }
        Set<Topic> topics = ClusterConnector.topics(flags);
        if (!topics.isEmpty()) {
            Cluster cluster = open(() -> Cluster.connect(kafka, topics));
            if (!flags.has(Role.KAFKA)) {
                resources.repeat("keyward-in-sync", InSyncWatch.EVERY, new InSyncWatch(cluster, topics)::look);
            }
            startRoles(cluster, rootKey, sealer);
        }
        health.started();
    }

    public boolean isReady() {
        return health.failure().isEmpty() && health.unreadiness().isEmpty();
    }

    /** Why it is not ready, if it is not. */
    public Optional<String> unreadiness() {
        return health.failure().or(health::unreadiness);
    }

    public Optional<URI> adminUrl() {
        return ports.adminUrl();
    }

    public Optional<URI> checkUrl() {
        return ports.checkUrl();
    }

    public Optional<URI> proxyUrl() {
        return ports.proxyUrl();
    }

    /** What a proxy on this node works with, once a node with the verifier role has started. */
    public Optional<ProxyServer.Parts> proxyParts() {
        return Optional.ofNullable(proxyParts);
    }

    /** The admin and self-service routes that it serves. */
    public List<String> routeNames() {
        AdminApi serving = api;
        return serving == null ? List.of() : serving.routeNames();
    }

    /** Stops being ready, finishes what is in flight, flushes usage, leaves the fleet, and stops the broker last. */
    @Override
    public void close() {
        health.stop();
        Optional.ofNullable(api).ifPresent(AdminApi::stopStreams);
        ports.close();
        resources.close();
    }

    boolean isStopping() {
        return health.isStopping();
    }

    private void startBroker() {
        DiskReserve reserve = disks.apply(flags.dataDir);
        if (reserve.room() == DiskReserve.Room.NONE) {
            throw new CommandFailure("The disk of " + flags.dataDir + " is full. Make room on it, then start again.");
        }
        LowDiskGuard gate = new LowDiskGuard(
                reserve, resources.add(BrokerSupervisor.start(reserve, () -> ClusterConnector.startBroker(flags))));
        disk = gate;
        health.watch(gate);
    }

    private void startRoles(Cluster cluster, @Nullable Secret rootKey, @Nullable Sealer sealer) {
        if (flags.has(Role.REGISTRY)) {
            Registry registry = open(() -> Registry.start(cluster, flags.dataDir.resolve("registry")));
            health.need(registry::isReady, "The registry is joining its group or restoring its store.");
            health.watch(registry.stores());
            metrics.counter(
                    "unreadable_commands",
                    "Records of the commands topic that were refused as unreadable.",
                    registry::unreadableCommands);
        }
        if (!flags.has(Role.API) && !flags.has(Role.VERIFIER)) {
            return;
        }
        // An api node checks credentials with a verifier of its own. With both roles, that is the same one.
        Verifier verifier = startVerifier(cluster);
        Logins logins = resources.add(new Logins(environment));
        resources.repeat("keyward-logins", Duration.ofSeconds(1), () -> refresh(logins, verifier));
        String checkToken = environment.getOrDefault("KEYWARD_CHECK_TOKEN", "");
        String wanted = checkToken.isEmpty() ? null : checkToken;
        checkPort.open(new CheckRoutes(verifier, logins, wanted, new IntrospectionRoute(verifier, wanted)));
        if (flags.has(Role.VERIFIER)) {
            startProxy(cluster, verifier, logins);
        }
        if (rootKey != null && sealer != null) {
            CommandClient commands = open(() -> CommandClient.start(cluster, health.halting("reader of replies")));
            ReadModel reads =
                    open(() -> ReadModel.start(cluster, flags.dataDir.resolve("api"), health.halting("read model")));
            health.watch(reads.stores());
            health.need(
                    reads::isFollowing, "A store of the api node has failed, and is being restored; the log says why.");
            Optional.ofNullable(disk).ifPresent(gate -> commands.admitBy(gate::admit));
            metrics.gauge(
                    "command_wait_seconds",
                    "How long the oldest command has waited for a registry.",
                    () -> commands.longestWait().toMillis() / 1e3);
            Fleet fleet = open(() -> Fleet.watch(cluster, flags.confirmWait(), health.halting("reader of the fleet")));
            Deliveries deliveries = resources
                    .add(new Deliveries(
                            cluster.settings(),
                            reads,
                            commands,
                            flags.webhookGuard(),
                            new SealedSecrets(sealer::open, sealer::reseal)))
                    .start();
            WebhookMetrics.watch(deliveries, metrics);
            PublicUrls addresses =
                    flags.addresses(checkUrl().map(URI::getPort).orElse(flags.checkPort), !checkToken.isEmpty());
            BooleanSupplier opened = startApi(new AdminApi.Parts(
                    commands,
                    reads,
                    fleet,
                    verifier,
                    logins,
                    rootKey,
                    sealer,
                    identityProvider,
                    deliveries,
                    addresses,
                    metrics,
                    flags.githubKeys(environment)));
            new Notices(new UsageBacklog(cluster, reads), commands, reads, fleet, verifier)
                    .start(opened, metrics, resources);
        }
    }

    private void startProxy(Cluster cluster, Verifier verifier, Logins logins) {
        EndUserRoutes endUsers =
                flags.has(Role.API) ? new EndUserRoutes(adminPort, flags.basePath(), Assets::isUrl) : null;
        boolean generates = flags.has(Role.KAFKA) && ports.proxy().isPresent();
        Sealer sealer =
                generates || !environment.getOrDefault("KEYWARD_REPLAY_KEY", "").isEmpty()
                        ? new Sealer(data.key(environment, "KEYWARD_REPLAY_KEY", "replay-key", generates))
                        : null;
        LowDiskGuard gate = disk;
        Replays replays = resources.add(new Replays(
                cluster.settings(), flags.dataDir.resolve("replays"), sealer, () -> gate != null && gate.isShort()));
        ProxyServer.Parts parts = new ProxyServer.Parts(verifier, logins, endUsers, replays, new ProxyMetrics(metrics));
        proxyParts = parts;
        ports.proxy().ifPresent(server -> {
            server.open(parts);
            resources.repeat("keyward-proxy", Duration.ofMillis(500), () -> server.prepare(parts));
        });
    }

    private Verifier startVerifier(Cluster cluster) {
        String id = flags.nodeId != null ? flags.nodeId : data.kept("node-id", () -> "node-" + Base32.random(8));
        VerifierSettings settings = new VerifierSettings(
                id,
                flags.region,
                flags.dataDir.resolve("verifier"),
                flags.stalenessBound(),
                flags.cacheMib != null ? (long) flags.cacheMib << 20 : VerifierSettings.cacheBytesOfThisMachine(),
                !environment.getOrDefault("KEYWARD_CHECK_TOKEN", "").isEmpty());
        Verifier verifier = open(() -> Verifier.start(cluster, settings));
        health.watch(verifier);
        Optional.ofNullable(disk).ifPresent(gate -> verifier.holdUsageWhile(gate::isShort));
        CheckMetrics.watch(verifier, flags.stalenessBound(), metrics);
        return verifier;
    }

    /** The port opens once the read model has loaded and the built-in spaces are in force. What it returns says whether it has. */
    private BooleanSupplier startApi(AdminApi.Parts parts) {
        AdminApi serving = resources.add(new AdminApi(parts, Dashboard::new));
        api = serving;
        SigningKeyResealer resealer = new SigningKeyResealer(parts.reads(), parts.commands(), parts.sealer(), metrics);
        if (parts.sealer().hasPreviousKey()) {
            resources.repeat("keyward-reseal", SigningKeyResealer.PAUSE, resealer);
        }
        AtomicBoolean opened = new AtomicBoolean();
        health.need(opened::get, "The api node is loading the events or, on a first start, waiting for a registry.");
        Thread opener = new Thread(
                () -> {
                    try {
                        while (!parts.reads().isLoaded() || !parts.verifier().isReady() || !isSetUp(parts)) {
                            Thread.sleep(POLL.toMillis());
                        }
                        var unused = parts.fleet().confirmWatermarks();
                        adminPort.open(serving);
                        opened.set(true);
                    } catch (InterruptedException stopping) {
                        Thread.currentThread().interrupt();
                    }
                },
                "keyward-opener");
        opener.setDaemon(true);
        opener.setUncaughtExceptionHandler(
                (thread, cause) -> health.halting("start of the api").accept(cause));
        opener.start();
        resources.add(() -> {
            opener.interrupt();
            opener.join();
        });
        return opened::get;
    }

    private static boolean isSetUp(AdminApi.Parts parts) throws InterruptedException {
        try {
            return FirstStart.ensure(parts.commands(), parts.reads(), parts.fleet());
        } catch (RefusedException beingRestored) {
            return false;
        }
    }

    private static void refresh(Logins logins, Verifier verifier) {
        try {
            logins.refresh(verifier.spaces().stream().map(SpacePolicy::file).toList());
        } catch (RefusedException notReady) {
            // The key sets that it has stay until the verifier answers again.
        }
    }

    private <T extends AutoCloseable> T open(Supplier<T> part) {
        return resources.add(ClusterConnector.persist(data, health::isStopping, part));
    }
}
