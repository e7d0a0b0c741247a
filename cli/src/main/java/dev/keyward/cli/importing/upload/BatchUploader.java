package dev.keyward.cli.importing.upload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.importing.convert.RowNote;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.ImportAnswer;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.errors.ErrorCode;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Sends rows in batches, and reports their outcomes in the file's order. */
public final class BatchUploader implements AutoCloseable {
    /** Enough to keep the server busy between its commits, and few enough that a revocation does not queue for long. */
    private static final int BATCHES_IN_FLIGHT = 2;

    private static final int FULL_AT_BYTES = 2 << 20;

    private final BatchSender sender;
    private final ImportReport report;
    private final int batchSize;
    private final ExecutorService threads = Executors.newFixedThreadPool(BATCHES_IN_FLIGHT);
    private final Deque<Sent> inFlight = new ArrayDeque<>();
    private final BitSet refusedEntries = new BitSet();
    private Pending pending = new Pending();

    private static final class Pending {
        final ByteArrayOutputStream body = new ByteArrayOutputStream();
        final List<SpooledRow> entries = new ArrayList<>();
        final List<Repeat> repeats = new ArrayList<>();
        final Map<Integer, ImportReport.Failure> failures = new TreeMap<>();

        void fail(SpooledRow entry, String code, String message) {
            failures.put(entry.number(), new ImportReport.Failure(entry.line(), code, message));
        }
    }

    private record Repeat(SpooledRow entry, SpooledRow earlier) {}

    private record Sent(Pending batch, CompletableFuture<Outcome> outcome) {}

    private record Outcome(ImportAnswer answer, @Nullable Propagation propagation) {
        static final Outcome NOTHING_SENT = new Outcome(new ImportAnswer(0, 0, null, List.of()), null);

        static Outcome of(ApiResponse response) {
            return new Outcome(
                    response.as(ImportAnswer.class),
                    response.as(Confirmed.Remarks.class).propagation());
        }
    }

    public BatchUploader(BatchSender sender, ImportReport report, int batchSize) {
        this.sender = sender;
        this.report = report;
        this.batchSize = batchSize;
    }

    public void add(SpooledRow entry, byte[] row) {
        pending.body.writeBytes((pending.entries.isEmpty() ? "{\"keys\":[" : ",").getBytes(US_ASCII));
        pending.body.writeBytes(row);
        pending.entries.add(entry);
        sendIfFull();
    }

    /** A row that says what an earlier one said fares as that did. It is not sent, so a dry run counts it right too. */
    public void addRepeat(SpooledRow entry, SpooledRow earlier) {
        pending.repeats.add(new Repeat(entry, earlier));
        sendIfFull();
    }

    public void addFailure(SpooledRow entry, ErrorCode code, String message) {
        pending.fail(entry, code.name(), message);
        sendIfFull();
    }

    public void finish() {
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
                        ? CompletableFuture.completedFuture(Outcome.NOTHING_SENT)
                        : CompletableFuture.supplyAsync(
                                () -> Outcome.of(sender.send(batch.body.toByteArray())), threads)));
    }

    private void settleOldest() {
        Sent sent = inFlight.remove();
        Outcome outcome = sent.outcome().join();
        ImportAnswer answer = outcome.answer();
        Pending batch = sent.batch();
        if (!accountsFor(answer, batch.entries.size())) {
            throw new CommandFailure("The server's answer does not account for every row. Check --url.");
        }
        for (ImportAnswer.FailedRow failed : answer.failed()) {
            SpooledRow entry = batch.entries.get(failed.index());
            String code = failed.code();
            // Release 0.1 knows no 'revoked' in a row.
            if (entry.kind() == SpooledRow.Kind.REVOKED
                    && code.equals(ErrorCode.INVALID_REQUEST.name())
                    && "revoked".equals(failed.field())) {
                report.note(entry.line(), RowNote.REVOKED_UNCHECKED);
            } else {
                refusedEntries.set(entry.number());
                batch.fail(entry, code, failed.message());
            }
        }
        for (SpooledRow entry : batch.entries) {
            if (entry.kind() == SpooledRow.Kind.REVOKED && !refusedEntries.get(entry.number())) {
                report.note(entry.line(), RowNote.REVOKED);
            }
        }
        for (Repeat repeat : batch.repeats) {
            if (refusedEntries.get(repeat.earlier().number())) {
                batch.fail(
                        repeat.entry(),
                        ErrorCode.CONFLICT.name(),
                        "The row repeats line " + repeat.earlier().line() + ", which failed.");
            } else {
                report.note(repeat.entry().line(), RowNote.REPEATED);
            }
        }
        report.settled(answer, outcome.propagation(), List.copyOf(batch.failures.values()));
    }

    private static boolean accountsFor(ImportAnswer answer, int rows) {
        int skipped = Objects.requireNonNullElse(answer.skipped(), 0);
        return answer.imported()
                                + answer.unchanged()
                                + skipped
                                + answer.failed().size()
                        == rows
                && answer.failed().stream().allMatch(failed -> failed.index() >= 0 && failed.index() < rows);
    }
}
