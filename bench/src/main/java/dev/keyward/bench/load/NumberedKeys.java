package dev.keyward.bench.load;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.verifier.Verifier;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Numbered keys, so that every client and server can work out a key's secret and its owner. */
public final class NumberedKeys {
    public static final String SPACE = "bench";
    public static final String PATH = "/v1/spaces/" + SPACE;
    public static final int KEYS_PER_OWNER = 10;
    public static final List<String> SCOPES = List.of("orders:read", "orders:write", "users:read");

    /** What a gateway is asked about. Its route is among the last of the table. */
    public static final String FORWARDED_URI = "/v1/orders/4711?expand=items";

    /** With a key's number, as long as a real secret. */
    static final String SECRET_START = "kw_benchmarkbenchmarkbenchmarkbenchmarkbenchm";

    private static final int NEVER_REACHED = 10_000_000;
    private static final List<String> RESOURCES = List.of("users", "teams", "files", "invoices", "orders");

    private NumberedKeys() {}

    public static String secret(int key) {
        return SECRET_START + padded(key, 10);
    }

    public static Digest digest(int key) {
        return Secret.of(secret(key)).digest();
    }

    public static String owner(int key) {
        return "owner-" + padded(key / KEYS_PER_OWNER, 8);
    }

    /** Ten scopes, 25 routes, and a limit for each key that is counted and never reached. */
    public static ObjectNode spaceFile() {
        return spaceFile(NEVER_REACHED);
    }

    private static ObjectNode spaceFile(int perMinute) {
        ObjectNode file = Json.object().put("keyPrefix", "kw_");
        ArrayNode scopes = file.putArray("scopes");
        ArrayNode routes = file.putObject("gateway").putArray("routes");
        for (String resource : RESOURCES) {
            scopes.addObject().put("name", resource + ":read");
            scopes.addObject().put("name", resource + ":write");
            for (String route : List.of("GET ", "POST ", "GET /{id}", "PATCH /{id}", "DELETE /{id}")) {
                String[] parts = route.split(" ", -1);
                routes.add(Json.tree(Map.of(
                        "methods", List.of(parts[0]),
                        "path", "/v1/" + resource + parts[1],
                        "scopes", List.of(resource + (parts[0].equals("GET") ? ":read" : ":write")))));
            }
        }
        file.putObject("limits")
                .putArray("perKey")
                .addObject()
                .put("limit", perMinute)
                .put("windowSeconds", 60);
        return file;
    }

    /** Writes the {@code state} topic as a registry would have, with owners that have each been switched on. */
    public static void fillState(KafkaSettings settings, int keys) {
        fillState(settings, keys, FormatLevel.NEWEST, NEVER_REACHED);
    }

    public static void fillState(KafkaSettings settings, int keys, int formatLevel, int limitPerMinute) {
        ObjectNode file = spaceFile(limitPerMinute);
        file.putObject("owners").put("enabledByDefault", false);
        OwnerSettings switchedOn = new OwnerSettings(true, List.of(), null, Json.object());
        fillState(settings, send -> {
            if (formatLevel > FormatLevel.FIRST) {
                send.accept(new StateRecord.OfInstallation(new InstallationLevel(formatLevel, digest(0))));
            }
            send.accept(new StateRecord.OfSpace(SpaceFile.read(SPACE, file)));
            for (int key = 0; key < keys; key++) {
                if (key % KEYS_PER_OWNER == 0) {
                    send.accept(new StateRecord.OfOwner(new Owner(SPACE, owner(key), switchedOn, 0, 1)));
                }
                send.accept(record(key, false));
            }
        });
    }

    /** Writes to the {@code state} topic whatever {@code records} gives to its argument. */
    public static void fillState(KafkaSettings settings, Consumer<Consumer<StateRecord>> records) {
        AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
        try (Cluster cluster = Cluster.connect(settings, Verifier.TOPICS);
                Producer<byte[], byte[]> producer = bulkProducer(settings)) {
            Consumer<StateRecord> send = record -> {
                var unused = producer.send(
                        new ProducerRecord<>(
                                cluster.name(Topic.STATE),
                                record.chain().partition(cluster.partitions(Topic.STATE)),
                                StateCodec.key(record),
                                StateCodec.value(record)),
                        (stored, thrown) -> failure.compareAndSet(null, thrown));
            };
            records.accept(send);
        }
        if (failure.get() != null) {
            throw new IllegalStateException("Cannot fill the state topic", failure.get());
        }
    }

    /** Writes a file for {@code keyward import}. */
    public static Path writeCsv(Path file, int keys) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("key,owner,name,scopes\n");
            for (int key = 0; key < keys; key++) {
                out.write(String.join(",", secret(key), owner(key), name(key), String.join(" ", SCOPES)) + "\n");
            }
        }
        return file;
    }

    static String padded(int number, int digits) {
        String text = Integer.toString(number);
        return "0".repeat(digits - text.length()) + text;
    }

    private static String name(int key) {
        return "Service " + key;
    }

    public static StateRecord record(int key, boolean revoked) {
        Digest digest = digest(key);
        // As random as a real id, so that it compresses no better.
        KeyId id = new KeyId(
                "key_" + Base32.encode(Digest.of(digest.toBytes()).toBytes()).substring(0, 20));
        return new StateRecord.OfSecret(
                SPACE,
                digest,
                id,
                owner(key),
                0,
                revoked,
                true,
                false,
                null,
                null,
                name(key),
                SCOPES,
                null,
                null,
                "{}");
    }

    public static Producer<byte[], byte[]> bulkProducer(KafkaSettings settings) {
        Map<String, Object> config = settings.commonConfig();
        config.putAll(Map.of("batch.size", 512 * 1024, "linger.ms", 100, "request.timeout.ms", 60_000));
        // A new topic's leader may refuse the first batch and take the second, after which the first never fits in.
        config.put("max.in.flight.requests.per.connection", 1);
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }
}
