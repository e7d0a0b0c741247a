package dev.keyward.verifier.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.VerifierSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Checks keys in this process, against a local replica, with no network call. It is a full member of the fleet: a
 * revocation waits for it, it shares rate limits, and it reports usage. Make one for the life of the process; any thread
 * may use it.
 *
 * <pre>{@code
 * EmbeddedVerifier keys = EmbeddedVerifier.builder("kafka:9092", "orders-1", Path.of("keyward-replica")).start();
 * keys.awaitReady(Duration.ofMinutes(2));
 * Verdict verdict = keys.verify("default", secret, "orders:read");
 * }</pre>
 */
public final class EmbeddedVerifier implements AutoCloseable {

    private static final long POLL_MILLIS = 10;

    private final ResourceStack resources;
    private final Verifier verifier;

    private EmbeddedVerifier(KafkaSettings kafka, VerifierSettings settings, ResourceStack resources) {
        this.resources = resources;
        this.verifier = resources.add(Verifier.start(resources.add(Cluster.connect(kafka, Verifier.TOPICS)), settings));
    }

    /**
     * Begins to set up a verifier.
     *
     * @param bootstrapServers of the Kafka cluster that the installation uses
     * @param id its name in the fleet, by which an unconfirmed write points to it
     * @param directory holds the replica. It is disposable, and is made private to this user and process
     */
    public static Builder builder(String bootstrapServers, String id, Path directory) {
        return new Builder(bootstrapServers, id, directory);
    }

    /** Whether it answers checks now. Have the service's readiness probe follow this. */
    public boolean isReady() {
        return verifier.isReady();
    }

    /**
     * Waits until it has caught up.
     *
     * @throws UnavailableException if it has not by then, or has halted
     */
    public void awaitReady(Duration timeout) throws InterruptedException {
        long startNanos = System.nanoTime();
        while (!isReady()
                && verifier.failure().isEmpty()
                && Duration.ofNanos(System.nanoTime() - startNanos).compareTo(timeout) < 0) {
            Thread.sleep(POLL_MILLIS);
        }
        try {
            verifier.requireReady();
        } catch (RefusedException e) {
            throw new UnavailableException(e.refusal().message(), null);
        }
    }

    /**
     * Checks that a secret is a valid key with all the scopes, and spends one unit of its rate limits. A key with
     * {@code allowedIps} fails here: pass the address to the other form.
     *
     * @param secret what the caller presented, a key or an access token; null or blank is {@link CheckCode#MISSING_KEY}
     * @throws UnavailableException in an outage
     * @throws NoSuchElementException if there is no such space
     */
    public Verdict verify(String space, @Nullable String secret, String... scopes) {
        return verify(space, secret, List.of(scopes), null, 1);
    }

    /**
     * As {@link #verify(String, String, String...)}, with the client's address and a cost.
     *
     * @param ip a literal address; anything else counts as none, and no name is resolved
     * @param cost the units to spend of each rate limit, from 0 to 1,000,000
     */
    public Verdict verify(String space, @Nullable String secret, List<String> scopes, @Nullable String ip, int cost) {

        CheckRequest request = CheckRequest.ofKeyOrToken(space, requireNonNullElse(secret, ""))
                .needing(scopes)
                .costing(cost);
        try {
            return new Verdict(verifier.check(ip == null ? request : request.from(() -> IpAddress.parse(ip))));
        } catch (RefusedException e) {
            String message = e.refusal().message();
            throw e.refusal().code() == ErrorCode.NOT_FOUND
                    ? new NoSuchElementException(message)
                    : new UnavailableException(message, null);
        }
    }

    /** Stops answering, reports its usage, and leaves the fleet. Without this, writes list it as pending until its bound has passed. */
    @Override
    public void close() {
        resources.close();
    }

    /** The settings of a verifier. Their defaults are those of {@code keyward serve}, but for the caches' bound. */
    public static final class Builder {
        private final String bootstrapServers;
        private final String id;
        private final Path directory;
        private Map<String, String> kafkaConfig = Map.of();
        private String topicPrefix = KafkaSettings.DEFAULT_PREFIX;
        private String region = "local";
        private @Nullable Duration maxStaleness = VerifierSettings.DEFAULT_MAX_STALENESS;
        private long cacheBytes = VerifierSettings.DEFAULT_CACHE_BYTES;

        private Builder(String bootstrapServers, String id, Path directory) {
            this.bootstrapServers = requireNonNull(bootstrapServers);
            this.id = requireNonNull(id);
            this.directory = requireNonNull(directory);
        }

        /** Settings for every Kafka client: TLS, SASL, {@code client.rack}. */
        public Builder kafkaConfig(Map<String, String> properties) {
            this.kafkaConfig = Map.copyOf(properties);
            return this;
        }

        /** The installation's {@code --topic-prefix}; {@code keyward.} by default. */
        public Builder topicPrefix(String prefix) {
            this.topicPrefix = requireNonNull(prefix);
            return this;
        }

        /** Shown beside its id in the fleet; {@code local} by default. */
        public Builder region(String name) {
            this.region = requireNonNull(name);
            return this;
        }

        /** How long it goes on answering once cut off from Kafka: from 1 second to 30 days, and 15 minutes by default. */
        public Builder maxStaleness(Duration bound) {
            this.maxStaleness = requireNonNull(bound);
            return this;
        }

        /** Has it answer for ever once cut off from Kafka, also for keys that have since been revoked. */
        public Builder noMaxStaleness() {
            this.maxStaleness = null;
            return this;
        }

        /**
         * Bounds its caches: at least 4 MiB, and 256 by default. They and its counts lie in direct memory, of which it
         * takes at most half of {@code -XX:MaxDirectMemorySize}.
         */
        public Builder cacheMib(int mebibytes) {
            if (mebibytes < 4) {
                throw new IllegalArgumentException("The caches need at least 4 MiB.");
            }
            this.cacheBytes = (long) mebibytes << 20;
            return this;
        }

        /**
         * Connects, and starts catching up in the background.
         *
         * @throws UnavailableException if Kafka cannot be reached or used
         * @throws UncheckedIOException if the directory cannot be used, or another verifier has it
         */
        public EmbeddedVerifier start() {
            VerifierSettings settings = new VerifierSettings(id, region, privateDirectory(), maxStaleness, cacheBytes);
            KafkaSettings kafka = new KafkaSettings(bootstrapServers, kafkaConfig, topicPrefix, null, null);
            try {
                return ResourceStack.build(resources -> new EmbeddedVerifier(kafka, settings, resources));
            } catch (ClusterException e) {
                throw new UnavailableException(String.valueOf(e.getMessage()), e);
            }
        }

        /** The folder itself, or one within it if it stays open to others, as a volume of another user's does. */
        private Path privateDirectory() {
            return Files.isDirectory(directory) && !DirectoryLock.makePrivate(directory)
                    ? directory.resolve("verifier")
                    : directory;
        }
    }
}
