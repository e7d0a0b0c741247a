package dev.keyward.bench.tokens;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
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
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** {@code bench/run tokens}. */
@Command(
        name = "tokens",
        description = "Checks of access tokens beside those of keys, and keys under a flood of forged tokens.")
public final class TokensCommand extends BenchmarkCommand {
    private static final RequestTemplate VALID = RequestTemplate.authAsBearer();
    private static final RequestTemplate REFUSED = VALID.expecting(401, RequestTemplate.Proof.STATUS);

    @Override
    protected void measure(Workspace lab, Scorecard card) throws IOException {
        int count = sized(5_000, 50);
        NodeProcess node = NodeProcess.alone(lab, "node", List.of()).start().awaitReady();
        ObjectNode file = NumberedKeys.spaceFile();
        file.putObject("tokens").put("audience", "orders-api");
        var unused = node.admin().send("PUT", NumberedKeys.PATH, file).require();
        new AdminClient(node).importAll(lab, count);
        List<String> secrets =
                IntStream.range(0, count).mapToObj(NumberedKeys::secret).toList();
        List<String> tokens =
                secrets.parallelStream().map(secret -> buy(node, secret)).toList();

        MeasuredServer server = MeasuredServer.of("Keyward `/auth`", node, List.of());
        InterleavedRounds.Row keys = new InterleavedRounds.Row(server, VALID, workload(lab, "keys", secrets));
        InterleavedRounds.Row seen = new InterleavedRounds.Row(server, VALID, workload(lab, "tokens", tokens));
        InterleavedRounds.Row forged =
                new InterleavedRounds.Row(server, REFUSED, workload(lab, "forged tokens", forge(tokens)));
        String padding = "\r\nX-Unread: "
                + "x".repeat(tokens.get(0).length() - secrets.get(0).length());
        InterleavedRounds.Row padded = new InterleavedRounds.Row(
                server,
                new RequestTemplate(VALID.before(), padding + VALID.after(), VALID.status(), VALID.proof()),
                workload(lab, "keys in a request as long", secrets));
        Wrk wrk = new Wrk(lab);
        InterleavedRounds.Length length =
                sized(new InterleavedRounds.Length(5, 3, 4), new InterleavedRounds.Length(0, 1, 1));
        // Every token is seen once, and its path is compiled with the keys'.
        var unusedWarmUp = wrk.run(server.port(), VALID, seen.workload(), length.warmUpSeconds() + 1);
        InterleavedRounds series = InterleavedRounds.run(wrk, length, List.of(keys, padded, seen, forged));
        series.print(card, "Throughput");

        card.section("Ratios");
        card.figure("A token's length", tokens.get(0).length(), "characters");
        card.figure("A token that was seen before, to a key", series.ratio(seen, keys), "times", Target.atLeast(0.8));
        card.figure("A key in a request as long, to a key", series.ratio(padded, keys), "times");
        card.figure("A forged token, to a key", series.ratio(forged, keys), "times");
        Wrk flood = new Wrk(lab, "flood");
        List<Double> rounds = Stream.generate(() -> underFlood(wrk, keys, flood, forged, length.turnSeconds()))
                .limit(length.rounds())
                .toList();
        card.figure(
                "Keys beside forged tokens on as many connections, to keys alone",
                Timings.median(rounds, Double::doubleValue) / series.perCpuSecond(keys),
                "times",
                Target.atLeast(0.5));
    }

    /** Keys checked for each second of the server's CPU, which the flood spends too. */
    private static double underFlood(
            Wrk wrk, InterleavedRounds.Row keys, Wrk flood, InterleavedRounds.Row forged, int seconds) {
        MeasuredServer server = keys.server();
        double before = Machine.cpuSeconds(server.processes());
        CompletableFuture<Wrk.Outcome> flooding = CompletableFuture.supplyAsync(
                () -> flood.run(server.port(), forged.question(), forged.workload(), seconds));
        long checked = wrk.run(server.port(), keys.question(), keys.workload(), seconds)
                .requests();
        var unused = flooding.join();
        return checked / (Machine.cpuSeconds(server.processes()) - before);
    }

    private static String buy(NodeProcess node, String secret) {
        String id = node.check()
                .send("POST", NumberedKeys.PATH + "/verify", Map.of("key", secret))
                .require()
                .path("keyId")
                .asText();
        return new JsonClient(node.admin().port())
                .send(
                        "POST",
                        NumberedKeys.PATH + "/oauth/token",
                        "grant_type=client_credentials&client_id=" + id + "&client_secret=" + secret)
                .require()
                .path("access_token")
                .asText();
    }

    /** Genuine tokens with one character changed: in turn, near the end of the header, of the claims and of the signature. */
    private static List<String> forge(List<String> tokens) {
        return IntStream.range(0, tokens.size())
                .mapToObj(i -> {
                    String token = tokens.get(i);
                    int at = List.of(token.indexOf('.'), token.lastIndexOf('.'), token.length())
                                    .get(i % 3)
                            - 10;
                    return token.substring(0, at) + (token.charAt(at) == 'A' ? 'B' : 'A') + token.substring(at + 1);
                })
                .toList();
    }

    private static Workload workload(Workspace lab, String name, List<String> credentials) throws IOException {
        if (credentials.stream().map(String::length).distinct().count() != 1) {
            throw new IllegalStateException("The " + name + " differ in length.");
        }
        return new Workload(
                name, random -> random.nextInt(credentials.size()), Files.write(lab.scratch(name), credentials));
    }
}
