package dev.keyward.bench.rivals;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Other ways to check a key, each with the same keys as Keyward. */
public final class Rivals {
    private static final String MADE_AT = "2026-01-01T00:00:00.000Z";

    private Rivals() {}

    /** nginx with {@code return 200}. */
    public static MeasuredServer emptyNginx(Workspace lab) throws IOException {
        int port = Ports.next();
        return new MeasuredServer(
                        "nginx with `return 200`", port, List.of(nginx(lab, "nginx-empty", port, port + 1, 0)))
                .awaitAnswering();
    }

    /** nginx, Lua and one Redis GET of the key's digest. */
    public static MeasuredServer nginxWithRedis(Workspace lab, int keys) throws IOException {
        Redis redis = Redis.start(
                lab,
                "redis-nginx",
                keys,
                key -> Map.of(
                        Base64.getEncoder()
                                .encodeToString(NumberedKeys.digest(key).toBytes()),
                        NumberedKeys.owner(key)));
        int port = Ports.next();
        return new MeasuredServer(
                        "nginx, Lua and Redis",
                        port,
                        List.of(nginx(lab, "nginx-redis", port + 1, port, redis.port()), redis.process()))
                .awaitAnswering();
    }

    /** better-auth, which npm installs beside the runs' folders on first use. */
    public static MeasuredServer betterAuth(Workspace lab, int keys) throws IOException {
        Path home = Files.createDirectories(
                lab.directory().resolve("../../better-auth").normalize());
        Files.writeString(home.resolve("package.json"), resource("package.json"));
        Path script = Files.writeString(home.resolve("server.mjs"), resource("better-auth.mjs"));
        ChildProcess npm = lab.program(
                "npm",
                List.of(
                        "npm",
                        "install",
                        "--prefix",
                        home.toString(),
                        "--prefer-offline",
                        "--ignore-scripts",
                        "--no-audit",
                        "--no-fund",
                        "--no-update-notifier"),
                Map.of());
        npm.start();
        npm.awaitSuccess(Duration.ofMinutes(10));

        Redis redis = Redis.start(lab, "redis-better-auth", keys, Rivals::betterAuthEntries);
        int port = Ports.next();
        ChildProcess node = lab.program(
                "better-auth",
                List.of("node", script.toString(), Integer.toString(port), Integer.toString(redis.port())),
                Map.of("NODE_ENV", "production", "BETTER_AUTH_TELEMETRY", "0"));
        node.start();
        return new MeasuredServer("better-auth", port, List.of(node, redis.process())).awaitAnswering();
    }

    /** What the plugin stores for a key that it creates. Its own route would take many minutes for a million. */
    private static Map<String, String> betterAuthEntries(int key) {
        String hashed = Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(NumberedKeys.digest(key).toBytes());
        ObjectNode record = Json.object()
                .put("id", "id" + key)
                .put("configId", "default")
                .put("name", "Service")
                .put("start", "kw_ben")
                .put("key", hashed)
                .put("referenceId", NumberedKeys.owner(key))
                .put("enabled", true)
                .put("rateLimitEnabled", false)
                .put("requestCount", 0)
                .put("createdAt", MADE_AT)
                .put("updatedAt", MADE_AT);
        Stream.of(
                        "prefix",
                        "expiresAt",
                        "lastRefillAt",
                        "lastRequest",
                        "metadata",
                        "remaining",
                        "refillAmount",
                        "refillInterval")
                .forEach(record::putNull);
        String stored = record.toString();
        Map<String, String> entries =
                new HashMap<>(Map.of("api-key:" + hashed, stored, "api-key:by-id:id" + key, stored));
        if (key % NumberedKeys.KEYS_PER_OWNER == 0) {
            entries.put(
                    "api-key:by-ref:" + NumberedKeys.owner(key),
                    Json.tree(IntStream.range(key, key + NumberedKeys.KEYS_PER_OWNER)
                                    .mapToObj(own -> "id" + own)
                                    .toList())
                            .toString());
        }
        return entries;
    }

    private static ChildProcess nginx(Workspace lab, String name, int emptyPort, int lookupPort, int redisPort)
            throws IOException {
        Path home = Files.createDirectories(lab.scratch(name));
        Files.writeString(
                home.resolve("nginx.conf"),
                resource("nginx.conf")
                        .replace("@EMPTY_PORT@", Integer.toString(emptyPort))
                        .replace("@LOOKUP_PORT@", Integer.toString(lookupPort))
                        .replace("@REDIS_PORT@", Integer.toString(redisPort)));
        ChildProcess nginx = lab.program(
                name, List.of("nginx", "-p", home.toString(), "-c", "nginx.conf", "-e", "stderr"), Map.of());
        nginx.start();
        return nginx;
    }

    private static String resource(String name) throws IOException {
        try (InputStream source = Objects.requireNonNull(Rivals.class.getResourceAsStream(name))) {
            return new String(source.readAllBytes(), UTF_8);
        }
    }
}
