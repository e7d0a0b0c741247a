package dev.keyward.bench.proxy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.AdminClient;
import dev.keyward.bench.load.InterleavedRounds;
import dev.keyward.bench.load.MeasuredServer;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.bench.load.RequestTemplate;
import dev.keyward.bench.load.Workload;
import dev.keyward.bench.load.Wrk;
import dev.keyward.bench.measure.BenchmarkCommand;
import dev.keyward.bench.measure.Machine;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bench/run proxy}. The API's own CPU time is charged to nobody. */
@Command(
        name = "proxy",
        description = "Measures the proxy beside nginx, and writes with an idempotency key. Needs wrk and nginx.")
public final class ProxyCommand extends BenchmarkCommand {
    private static final String HEAD = " HTTP/1.1\r\nHost: 127.0.0.1\r\nX-API-Key: ";
    private static final int WRITERS = 200;

    enum Part {
        FORWARDING,
        RETRIES
    }

    @Option(names = "--only", split = ",", paramLabel = "PART", description = "Any of forwarding, retries.")
    private List<Part> only = List.of(Part.values());

    private final AtomicInteger idempotencyKeys = new AtomicInteger();

    @Override
    protected void measure(Workspace lab, Scorecard card) throws IOException {
        Nginx api = Nginx.api(lab);
        NodeProcess home = NodeProcess.alone(lab, "home", List.of(), "--confirm-timeout=1m")
                .start()
                .awaitReady();
        AdminClient admin = new AdminClient(home).configure();
        int keys = sized(10_000, 200);
        admin.importAll(lab, keys);
        int port = Ports.next();
        NodeProcess proxy = NodeProcess.of(
                        lab,
                        "proxy",
                        "verifier",
                        home.bootstrapServers(),
                        "--upstream=http://" + Ports.HOST + ":" + api.apiPort(),
                        "--proxy-port=" + port,
                        "--proxy-space=" + NumberedKeys.SPACE)
                .start()
                .awaitReady();
        new JsonClient(port)
                .withHeader("X-API-Key", NumberedKeys.secret(0))
                .get(NumberedKeys.FORWARDED_URI)
                .require();
        Wrk wrk = new Wrk(lab);
        if (only.contains(Part.FORWARDING)) {
            Nginx nginx = Nginx.start(lab, "nginx", api.apiPort(), proxy.check().port());
            Machine.pin(api.process().handle(), Machine.CLIENT_CORE);
            forwarding(
                    card, wrk, Workload.zipf(keys), port, proxy.process(), nginx, StockProxy.start(lab, api.apiPort()));
            Machine.unpin(api.process().handle());
        }
        if (only.contains(Part.RETRIES)) {
            ObjectNode file = NumberedKeys.spaceFile();
            file.withObject("gateway").putObject("idempotency");
            var unused = home.admin().send("PUT", NumberedKeys.PATH, file).require();
            retries(card, wrk, admin, port);
        }
    }

    private void forwarding(
            Scorecard card,
            Wrk wrk,
            Workload workload,
            int port,
            ChildProcess keyward,
            Nginx nginx,
            MeasuredServer undertow) {
        String secret = NumberedKeys.secret(0);
        RequestTemplate read = new RequestTemplate(
                "GET " + NumberedKeys.FORWARDED_URI + HEAD + secret.substring(0, secret.length() - 10),
                "\r\n\r\n",
                200,
                RequestTemplate.Proof.OWNER_HEADER);
        InterleavedRounds.Row own =
                new InterleavedRounds.Row(new MeasuredServer("The proxy", port, List.of(keyward)), read, workload);
        InterleavedRounds.Row checked = new InterleavedRounds.Row(
                new MeasuredServer(
                        "nginx with `auth_request`, and Keyward",
                        nginx.checkedPort(),
                        List.of(nginx.process(), keyward)),
                read,
                workload);
        InterleavedRounds.Row plain = new InterleavedRounds.Row(
                new MeasuredServer("nginx with no check", nginx.plainPort(), List.of(nginx.process())),
                read.unread(),
                workload);
        InterleavedRounds.Row stock = new InterleavedRounds.Row(undertow, read.unread(), workload);
        InterleavedRounds rounds = InterleavedRounds.run(
                wrk,
                sized(new InterleavedRounds.Length(8, 5, 2), new InterleavedRounds.Length(0, 1, 2)),
                List.of(own, checked, plain, stock));
        rounds.unpin();
        undertow.processes().forEach(ChildProcess::kill);
        rounds.print(card, "In front of a trivial API");
        card.section("Per CPU-second");
        card.figure("The proxy, to nginx with Keyward", rounds.ratio(own, checked), "times", Target.atLeast(1.5));
        card.figure("The proxy, to nginx with no check", rounds.ratio(own, plain), "times", Target.atLeast(0.5));
        card.figure("Undertow's own, to nginx with no check", rounds.ratio(stock, plain), "times");
    }

    private void retries(Scorecard card, Wrk wrk, AdminClient admin, int port) {
        JsonClient client = new JsonClient(port).withHeader("X-API-Key", NumberedKeys.secret(0));
        Await.until(
                "the replays topic",
                Duration.ofMinutes(1),
                () -> writeOnce(client).isSuccess());
        var unused = flood(wrk, port, sized(12, 2));
        int count = sized(150, 5);
        admin.revoke(admin.create(count));
        Timings without = new Timings();
        Timings with = new Timings();
        Timings revocations = new Timings();
        for (String id : admin.create(count)) {

            without.time(() -> client.send("POST", "/v1/orders", "{}").require());
            with.time(() -> writeOnce(client).require());
            admin.revoke(id, revocations);
        }
        double added = Math.max(0, with.millisAt(50) - without.millisAt(50));
        card.section("Writes with an idempotency key");
        card.figure("The key adds, p50", added, "ms");
        card.figure("Confirmed revocation, p50", revocations.millisAt(50), "ms");
        card.figure(
                "What the key adds, to a confirmed write", added / revocations.millisAt(50), "times", Target.under(1));
        card.figure("One proxy carries", flood(wrk, port, sized(8, 1)).perSecond(), "a second", Target.atLeast(2_000));
        revokeDuringFlood(card, wrk, admin, port, count);
    }

    /** A flood of any kind takes the cores, so the measure is a flood of the same writes without a key. */
    private void revokeDuringFlood(Scorecard card, Wrk wrk, AdminClient admin, int port, int count) {
        int seconds = sized(6, 1);
        Timings plain = revokeWhile(admin, count, () -> wrk.run(port, write("X-Unused"), newKeys(), seconds, WRITERS));
        Timings keyed = revokeWhile(admin, count, () -> flood(wrk, port, seconds));
        card.figure("Revocation in a flood of plain writes, p50", plain.millisAt(50), "ms");
        card.figure("Revocation in a flood of writes with a key, p50", keyed.millisAt(50), "ms");
        card.figure("Revocation in a flood of writes with a key, p99", keyed.millisAt(99), "ms");
        card.figure(
                "The second flood's p50, to the first's",
                keyed.millisAt(50) / plain.millisAt(50),
                "times",
                Target.atMost(1.25));
    }

    private static Timings revokeWhile(AdminClient admin, int most, Supplier<Wrk.Outcome> load) {
        Iterator<String> ids = admin.create(most).iterator();
        Timings timings = new Timings();
        CompletableFuture<Wrk.Outcome> flood = CompletableFuture.supplyAsync(load, work -> new Thread(work).start());
        Await.sleep(Duration.ofMillis(500));
        do {
            admin.revoke(ids.next(), timings);
        } while (ids.hasNext() && !flood.isDone());
        var unused = flood.join();
        return timings;
    }

    private JsonClient.Answer writeOnce(JsonClient client) {
        return client.withHeader("Idempotency-Key", "one-" + idempotencyKeys.getAndIncrement())
                .send("POST", "/v1/orders", "{}");
    }

    private Wrk.Outcome flood(Wrk wrk, int port, int seconds) {
        return wrk.run(port, write("Idempotency-Key"), newKeys(), seconds, WRITERS);
    }

    private Workload newKeys() {
        return new Workload("each key once", random -> idempotencyKeys.getAndIncrement());
    }

    private static RequestTemplate write(String header) {
        return new RequestTemplate(
                "POST /v1/orders" + HEAD + NumberedKeys.secret(0) + "\r\nContent-Length: 2\r\n" + header + ": ",
                "\r\n\r\n{}",
                200,
                RequestTemplate.Proof.STATUS);
    }
}
