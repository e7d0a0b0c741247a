package dev.keyward.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Keyward;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.measure.Timings;
import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes through a node's admin API. A write is repeated until it is confirmed, and all of that is its time. */
public final class AdminClient {
    private static final Duration IMPORT_TIMEOUT = Duration.ofMinutes(30);

    private final JsonClient admin;
    private int created;

    public AdminClient(NodeProcess node) {
        this.admin = node.admin();
    }

    /** Creates the {@link NumberedKeys}'s space. */
    public AdminClient configure() {
        var unused = confirmed(() -> admin.send("PUT", NumberedKeys.PATH, NumberedKeys.spaceFile()));
        return this;
    }

    /** Starts {@code keyward import} on a file. */
    public ChildProcess startImport(Workspace lab, Path file) {
        ChildProcess importer = lab.java(
                "import",
                List.of("-Xms64m", "-Xmx256m"),
                Keyward.class.getName(),
                List.of(
                        "import",
                        file.toString(),
                        "--url=http://" + Ports.HOST + ":" + admin.port(),
                        "--space=" + NumberedKeys.SPACE));
        importer.start();
        return importer;
    }

    public void importAll(Workspace lab, int keys) throws IOException {
        startImport(lab, NumberedKeys.writeCsv(lab.scratch("keys.csv"), keys)).awaitSuccess(IMPORT_TIMEOUT);
    }

    /** Each key has another owner, so that the writes meet every partition. */
    public JsonClient.Answer tryCreate() {
        return admin.send(
                "POST",
                NumberedKeys.PATH + "/keys",
                Map.of("owner", "writer-" + created++, "name", "Service", "scopes", NumberedKeys.SCOPES));
    }

    /** Creates keys one after another, and gives their ids. */
    public List<String> create(int count, Timings timings) {
        return Stream.generate(() -> timings.time(() -> confirmed(this::tryCreate))
                        .path("id")
                        .asText())
                .limit(count)
                .toList();
    }

    public List<String> create(int count) {
        return create(count, new Timings());
    }

    /** Revokes keys one after another. */
    public Timings revoke(List<String> ids) {
        Timings timings = new Timings();
        ids.forEach(id -> revoke(id, timings));
        return timings;
    }

    public void revoke(String id, Timings timings) {
        var unused = timings.time(() -> confirmed(() -> admin.send("DELETE", NumberedKeys.PATH + "/keys/" + id, null)));
    }

    private static JsonNode confirmed(Supplier<JsonClient.Answer> write) {
        AtomicReference<JsonNode> body = new AtomicReference<>(Json.object());
        Await.until("a write to be confirmed", Duration.ofMinutes(3), () -> {
            JsonClient.Answer answer = write.get();
            JsonNode json = answer.status() == 503 ? answer.json() : answer.require();
            body.set(json);
            return json.at("/propagation/confirmed").asBoolean();
        });
        return Objects.requireNonNull(body.get());
    }
}
