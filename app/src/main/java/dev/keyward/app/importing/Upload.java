package dev.keyward.app.importing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.CommandFailure;
import dev.keyward.schemas.codec.Json;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Sends rows in batches while the file is still being read, and reports their outcomes in the file's order. */
final class Upload implements AutoCloseable {
    /** Enough to keep the server busy between its commits, and few enough that a revocation does not queue for long. */
    private static final int BATCHES_IN_FLIGHT = 2;

    private static final int FULL_AT_BYTES = 2 << 20;

    private final BatchSender sender;
    private final Report report;
    private final int batchSize;
    private final ExecutorService threads = Executors.newFixedThreadPool(BATCHES_IN_FLIGHT);
    private final Deque<Sent> inFlight = new ArrayDeque<>();
    private Pending pending = new Pending();

    private static final class Pending {
        final ByteArrayOutputStream body = new ByteArrayOutputStream();
        final List<Long> lines = new ArrayList<>();
        final Set<String> digests = new HashSet<>();
        final List<Report.Failure> failures = new ArrayList<>();
    }

    private record Sent(Pending batch, CompletableFuture<JsonNode> answer) {}

    Upload(BatchSender sender, Report report, int batchSize) {
        this.sender = sender;
        this.report = report;
        this.batchSize = batchSize;
    }

    void add(long line, String digest, byte[] row) {
        pending.body.writeBytes((pending.lines.isEmpty() ? "{\"keys\":[" : ",").getBytes(US_ASCII));
        pending.body.writeBytes(row);
        pending.lines.add(line);
        pending.digests.add(digest);
        sendIfFull();
    }

    void addFailure(Report.Failure failure) {
        pending.failures.add(failure);
        sendIfFull();
    }

    void finish() {
        send();
        while (!inFlight.isEmpty()) {
            settleOldest();
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void sendIfFull() {
        if (pending.lines.size() + pending.failures.size() >= batchSize || pending.body.size() >= FULL_AT_BYTES) {
            send();
        }
    }

    private void send() {
        Pending batch = pending;
        pending = new Pending();
        // Of two rows with one secret the earlier must win, so their batches do not race.
        while (inFlight.size() >= BATCHES_IN_FLIGHT
                || inFlight.stream().anyMatch(sent -> !Collections.disjoint(sent.batch().digests, batch.digests))) {
            settleOldest();
        }
        batch.body.writeBytes("]}".getBytes(US_ASCII));
        inFlight.add(new Sent(
                batch,
                batch.lines.isEmpty()
                        ? CompletableFuture.completedFuture(Json.object())
                        : CompletableFuture.supplyAsync(() -> sender.send(batch.body.toByteArray()), threads)));
    }

    private void settleOldest() {
        Sent sent = inFlight.remove();
        JsonNode answer = sent.answer().join();
        List<Long> lines = sent.batch().lines;
        if (answer.path("imported").asLong()
                        + answer.path("unchanged").asLong()
                        + answer.path("failed").size()
                != lines.size()) {
            throw new CommandFailure("The server's answer does not account for every row. Check --url.");
        }
        List<Report.Failure> failures = sent.batch().failures;
        for (JsonNode failed : answer.path("failed")) {
            failures.add(new Report.Failure(
                    lines.get(failed.path("index").asInt()),
                    failed.path("code").asText(),
                    failed.path("message").asText()));
        }
        failures.sort(Comparator.comparingLong(Report.Failure::line));
        report.settled(answer, failures);
    }
}
