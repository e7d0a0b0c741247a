package dev.keyward.api.operations;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.imports.ImportTally;
import dev.keyward.registry.client.KeyImporter;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.ImportAnswer;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.documents.StreamedList;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Importing keys whose secrets were made elsewhere. */
public final class ImportOperations {
    public static final int MAX_KEYS = 5_000;

    private final Lookups reads;
    private final KeyImporter importer;
    private final WritePath writes;

    ImportOperations(Lookups reads, KeyImporter importer, WritePath writes) {
        this.reads = reads;
        this.importer = importer;
        this.writes = writes;
    }

    public Confirmed<ImportAnswer> importKeys(Call<Admin> call, String space, StreamedList rows, boolean dryRun)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        Space file = reads.spaceToWrite(space);
        if (rows.size() > MAX_KEYS) {
            throw new Refusal(
                            ErrorCode.TOO_LARGE,
                            "An import may have at most 5,000 keys. Send several, as 'keyward import' does.",
                            "keys",
                            null)
                    .exception();
        }
        ImportTally tally = new ImportTally(file, importer.begin(space, call.origin(), dryRun), rows, Instant.now());
        List<String> warnings = new ArrayList<>();
        rows.forEachSlice(slice -> tally.take(slice, read -> {
            if (!dryRun) {
                if (read.stream().anyMatch(row -> row.credits() != null)) {
                    CreditOperations.prepare(reads, space);
                }
                warnings.addAll(writes.raiseLevelFor(new Action.ImportKeys(read), call.origin()));
            }
        }));
        return new Confirmed<>(
                tally.answer(),
                dryRun ? writes.confirmWatermarks() : writes.confirmAll(call.origin()),
                warnings.isEmpty() ? null : warnings);
    }
}
