package dev.keyward.bench.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.AdminClient;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;

/** {@code bench/run webhooks}. */
@Command(name = "webhooks", description = "An event's time to a local receiver, and a dead receiver's backlog.")
public final class WebhooksCommand extends BenchmarkCommand {
    private static final Pattern HEAP_TOTAL = Pattern.compile("Total +\\d+ +(\\d+)");

    @Override
    protected void measure(Workspace lab, Scorecard card) throws IOException, InterruptedException {
        NodeProcess node = NodeProcess.alone(
                        lab, "node", List.of(), "--confirm-timeout=1m", "--webhook-allow=127.0.0.1")
                .start()
                .awaitReady();
        AdminClient keys = new AdminClient(node).configure();
        CountingReceiver receiver = lab.own(new CountingReceiver());
        String webhook = receiver.subscribe(node);
        card.section("Webhooks");
        var unusedWarmUp = keys.create(sized(1_500, 5));
        oneByOne(keys, receiver, card);

        int before = receiver.count();
        int backlog = sized(50_000, 500);
        receiver.answerWith(() -> 503);
        // An import leaves buffers behind for a while, so both samples follow one.
        keys.importAll(lab, backlog / 5);
        double heapMib = liveHeapMib(lab, node, "short");
        keys.importAll(lab, backlog);
        Await.until(
                "the receiver to count as failing",
                Duration.ofMinutes(1),
                () -> node.admin()
                        .get(webhook)
                        .require()
                        .at("/state/status")
                        .asText()
                        .equals("failing"));
        double waitingMib = liveHeapMib(lab, node, "long");

        receiver.answerWith(() -> 204);
        double seconds = Timings.secondsOf(() -> {
            // Any change has a failing receiver tried at once.
            node.admin().send("PATCH", webhook, Map.of("description", "Back")).require();
            Await.until("the backlog to drain", Duration.ofMinutes(10), () -> receiver.count() == before + backlog);
        });
        receiver.requireOrder();
        card.figure("A backlog drains", backlog / seconds, "events a second", Target.atLeast(1_000));
        card.figure("Live heap with a backlog of " + Scorecard.count(backlog / 5), heapMib, "MiB");
        card.figure("Live heap once all has drained", liveHeapMib(lab, node, "drained"), "MiB");
        card.figure(
                "Live heap with five times that backlog, to that", waitingMib / heapMib, "times", Target.atMost(1.1));
    }

    /** Both times count from the start of the request. */
    private void oneByOne(AdminClient keys, CountingReceiver receiver, Scorecard card) {
        Timings writes = new Timings();
        Timings arrivals = new Timings();
        for (int i = 0; i < sized(300, 10); i++) {
            long beganNanos = System.nanoTime();
            arrivals.add(receiver.awaitArrivalNanos(keys.create(1, writes).get(0)) - beganNanos);
        }
        card.figure("Confirmed create, p50", writes.millisAt(50), "ms");
        card.figure("Its event at the receiver, p50", arrivals.millisAt(50), "ms");
        card.figure("The event, to the write", arrivals.millisAt(50) / writes.millisAt(50), "times", Target.atMost(2));
    }

    /** A histogram collects the garbage first. */
    private double liveHeapMib(Workspace lab, NodeProcess node, String name) throws IOException, InterruptedException {
        Await.sleep(Duration.ofSeconds(sized(3, 0)));
        Process jcmd = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        Long.toString(node.process().handle().pid()),
                        "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8);
        Files.writeString(lab.directory().resolve("heap-" + name + ".txt"), histogram);
        Matcher total = HEAP_TOTAL.matcher(histogram);
        if (jcmd.waitFor() != 0 || !total.find()) {
            throw new IllegalStateException("jcmd gave no histogram: " + histogram);
        }
        return Long.parseLong(total.group(1)) / (double) (1 << 20);
    }
}
