package dev.keyward.app.importing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.CommandFailure;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Sends rows in batches, and reports their outcomes in the file's order. */
final class Upload implements AutoCloseable {
    /** Enough to keep the server busy between its commits, and few enough that a revocation does not queue for long. */
    private static final int BATCHES_IN_FLIGHT = 2;

    private static final int FULL_AT_BYTES = 2 << 20;

    private final BatchSender sender;
    private final Report report;
    private final int batchSize;
    private final ExecutorService threads = Executors.newFixedThreadPool(BATCHES_IN_FLIGHT);
    private final Deque<Sent> inFlight = new ArrayDeque<>();
    private final BitSet refusedEntries = new BitSet();
    private Pending pending = new Pending();

    private static final class Pending {
        final ByteArrayOutputStream body = new ByteArrayOutputStream();
        final List<Entry> entries = new ArrayList<>();
        final List<Repeat> repeats = new ArrayList<>();
        final Map<Integer, Report.Failure> failures = new TreeMap<>();

        void fail(Entry entry, String code, String message) {
            failures.put(entry.number(), new Report.Failure(entry.line(), code, message));
        }
    }

    private record Repeat(Entry entry, Entry earlier) {}

    private record Sent(Pending batch, CompletableFuture<JsonNode> answer) {}

    Upload(BatchSender sender, Report report, int batchSize) {
        this.sender = sender;
        this.report = report;
        this.batchSize = batchSize;
    }

    void add(Entry entry, byte[] row) {
        pending.body.writeBytes((pending.entries.isEmpty() ? "{\"keys\":[" : ",").getBytes(US_ASCII));
        pending.body.writeBytes(row);
        pending.entries.add(entry);
        sendIfFull();
    }

    /** A row that says what an earlier one said fares as that did. It is not sent, so a dry run counts it right too. */
    void addRepeat(Entry entry, Entry earlier) {
        pending.repeats.add(new Repeat(entry, earlier));
        sendIfFull();
    }

    void addFailure(Entry entry, ErrorCode code, String message) {
        pending.fail(entry, code.name(), message);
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
        if (pending.entries.size() + pending.repeats.size() + pending.failures.size() >= batchSize
                || pending.body.size() >= FULL_AT_BYTES) {
            send();
        }
    }

    private void send() {
        Pending batch = pending;
        pending = new Pending();
        while (inFlight.size() >= BATCHES_IN_FLIGHT) {
            settleOldest();
        }
        batch.body.writeBytes("]}".getBytes(US_ASCII));
        inFlight.add(new Sent(
                batch,
                batch.entries.isEmpty()
                        ? CompletableFuture.completedFuture(Json.object())
                        : CompletableFuture.supplyAsync(() -> sender.send(batch.body.toByteArray()), threads)));
    }

    private void settleOldest() {
        Sent sent = inFlight.remove();
        JsonNode answer = sent.answer().join();
        Pending batch = sent.batch();
        if (answer.path("imported").asLong()
                        + answer.path("unchanged").asLong()
                        + answer.path("skipped").asLong()
                        + answer.path("failed").size()
                != batch.entries.size()) {
            throw new CommandFailure("The server's answer does not account for every row. Check --url.");
        }
        for (JsonNode failed : answer.path("failed")) {
            Entry entry = batch.entries.get(failed.path("index").asInt());
            String code = failed.path("code").asText();
            // Release 0.1 knows no 'revoked' in a row.
            if (entry.kind() == Entry.Kind.REVOKED
                    && code.equals(ErrorCode.INVALID_REQUEST.name())
                    && failed.path("field").asText().equals("revoked")) {
                report.note(entry.line(), Note.REVOKED_UNCHECKED);
            } else {
                refusedEntries.set(entry.number());
                batch.fail(entry, code, failed.path("message").asText());
            }
        }
        for (Entry entry : batch.entries) {
            if (entry.kind() == Entry.Kind.REVOKED && !refusedEntries.get(entry.number())) {
                report.note(entry.line(), Note.REVOKED);
            }
        }
        for (Repeat repeat : batch.repeats) {
            if (refusedEntries.get(repeat.earlier().number())) {
                batch.fail(
                        repeat.entry(),
                        ErrorCode.CONFLICT.name(),
                        "The row repeats line " + repeat.earlier().line() + ", which failed.");
            } else {
                report.note(repeat.entry().line(), Note.REPEATED);
            }
        }
        report.settled(answer, List.copyOf(batch.failures.values()));
    }
}
