package dev.keyward.bench.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Keyward;
import dev.keyward.bench.cluster.Child;
import dev.keyward.bench.cluster.Http;
import dev.keyward.bench.cluster.Lab;
import dev.keyward.bench.cluster.Node;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Waiting;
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
public final class Keys {
    private static final Duration IMPORT_TIMEOUT = Duration.ofMinutes(30);

    private final Http admin;
    private int created;

    public Keys(Node node) {
        this.admin = node.admin();
    }

    /** Creates the {@link Population}'s space. */
    public Keys configure() {
        var unused = confirmed(() -> admin.send("PUT", Population.PATH, Population.spaceFile()));
        return this;
    }

    /** Starts {@code keyward import} on a file. */
    public Child startImport(Lab lab, Path file) {
        Child importer = lab.java(
                "import",
                List.of("-Xms64m", "-Xmx256m"),
                Keyward.class.getName(),
                List.of(
                        "import",
                        file.toString(),
                        "--url=http://" + Ports.HOST + ":" + admin.port(),
                        "--space=" + Population.SPACE));
        importer.start();
        return importer;
    }

    public void importAll(Lab lab, int keys) throws IOException {
        startImport(lab, Population.writeCsv(lab.scratch("keys.csv"), keys)).awaitSuccess(IMPORT_TIMEOUT);
    }

    /** Each key has another owner, so that the writes meet every partition. */
    public Http.Answer tryCreate() {
        return admin.send(
                "POST",
                Population.PATH + "/keys",
                Map.of("owner", "writer-" + created++, "name", "Service", "scopes", Population.SCOPES));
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
        var unused = timings.time(() -> confirmed(() -> admin.send("DELETE", Population.PATH + "/keys/" + id, null)));
    }

    private static JsonNode confirmed(Supplier<Http.Answer> write) {
        AtomicReference<JsonNode> body = new AtomicReference<>(Json.object());
        Waiting.until("a write to be confirmed", Duration.ofMinutes(3), () -> {
            Http.Answer answer = write.get();
            JsonNode json = answer.status() == 503 ? answer.json() : answer.require();
            body.set(json);
            return json.at("/propagation/confirmed").asBoolean();
        });
        return Objects.requireNonNull(body.get());
    }
}
