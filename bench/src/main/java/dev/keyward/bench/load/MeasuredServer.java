package dev.keyward.bench.load;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A port to ask, and every process that works for its answers. */
public record MeasuredServer(String name, int port, List<ChildProcess> processes) {
    public static MeasuredServer of(String name, NodeProcess node, List<ChildProcess> others) {
        return new MeasuredServer(
                name,
                node.check().port(),
                Stream.concat(Stream.of(node.process()), others.stream()).toList());
    }

    public MeasuredServer named(String otherName) {
        return new MeasuredServer(otherName, port, processes);
    }

    public MeasuredServer awaitAnswering() {
        Await.until(name + " to answer", Duration.ofMinutes(2), () -> {
            processes.forEach(ChildProcess::requireAlive);
            return new JsonClient(port).get("/").status() != 0;
        });
        return this;
    }
}
