package dev.keyward.registry.client;

import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.registry.rules.ImportRule;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.DigestClaim;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Imports keys of one space. A row is first held against the read model, which knows every secret that anyone has
 * seen. Its digest is then claimed in one serial step, which settles a race between imports, and only then is its key
 * made. An import that broke off is finished by running it again: a claim remembers its key's id.
 */
public final class KeyImporter {
    private static final int CLAIMS_PER_COMMAND = 2_000;
    /** A revocation queues behind one wave, so waves are small. */
    private static final int ROWS_PER_WAVE = 1_000;

    private static final int BYTES_PER_WAVE = 3 << 20;

    private final CommandClient commands;
    private final ReadModel reads;

    public KeyImporter(CommandClient commands, ReadModel reads) {
        this.commands = commands;
        this.reads = reads;
    }

    /** A dry run writes nothing, and says what would become of each row if nothing else happened meanwhile. */
    public Import begin(String space, RequestOrigin origin, boolean dryRun) {
        return new Import(space, origin, dryRun);
    }

    /** Finds the key that has or had a secret. */
    public interface Holders {
        @Nullable
        Key of(Digest digest);
    }

    /** One import, whose rows may come in several parts so that they need not be in memory together. */
    public final class Import {
        private final String space;
        private final RequestOrigin origin;
        private final boolean dryRun;
        private final Map<Digest, String> newOwners = new HashMap<>();
        private boolean wrote;

        private Import(String space, RequestOrigin origin, boolean dryRun) {
            this.space = space;
            this.origin = origin;
            this.dryRun = dryRun;
        }

        /** Says what became of each row. */
        public List<ImportRow.Outcome> take(List<ImportRow> rows) throws InterruptedException {
            try {
                List<ImportRow.Outcome> outcomes = foresee(space, rows, newOwners);
                if (!dryRun) {
                    wrote = true;
                    run(space, origin, rows, outcomes);
                }
                return outcomes;
            } catch (RefusedException e) {
                throw brokenOff(e);
            }
        }

        /** The space's keys, with every write so far. */
        public Holders holders() throws InterruptedException {
            try {
                reads.requireCaughtUp();
                return digest -> reads.keys().withDigest(space, digest);
            } catch (RefusedException e) {
                throw brokenOff(e);
            }
        }

        private RefusedException brokenOff(RefusedException cause) {
            return !wrote
                    ? cause
                    : new RefusedException(
                            ErrorCode.OUTCOME_UNKNOWN,
                            "The import broke off, and some keys may have been imported. Send it again: that is safe."
                                    + (cause.refusal().code() == ErrorCode.UNAVAILABLE
                                            ? " Its next step was refused: "
                                                    + cause.refusal().message()
                                            : ""));
        }
    }

    private List<ImportRow.Outcome> foresee(String space, List<ImportRow> rows, Map<Digest, String> newOwners)
            throws InterruptedException {
        reads.requireCaughtUp();
        Ledger ledger = reads.ledger();
        List<ImportRow.Outcome> outcomes = new ArrayList<>();
        for (ImportRow row : rows) {
            Digest digest = row.key().digest();
            ImportRow.Outcome outcome =
                    ImportRule.decide(ledger, space, row, reads.keys().withDigest(space, digest));
            String earlier = outcome == ImportRow.Outcome.IMPORTED ? newOwners.putIfAbsent(digest, row.owner()) : null;
            if (earlier != null) {
                outcome = earlier.equals(row.owner()) ? ImportRow.Outcome.UNCHANGED : ImportRow.Outcome.TAKEN;
            }
            outcomes.add(outcome);
        }
        return outcomes;
    }

    /** Imports the rows that were foreseen as new, and corrects their outcomes. */
    private void run(String space, RequestOrigin origin, List<ImportRow> rows, List<ImportRow.Outcome> outcomes)
            throws InterruptedException {
        List<Numbered> fresh = IntStream.range(0, rows.size())
                .filter(index -> outcomes.get(index) == ImportRow.Outcome.IMPORTED)
                .mapToObj(index -> new Numbered(index, rows.get(index)))
                .toList();
        for (List<Numbered> wave : waves(claim(space, origin, fresh, outcomes))) {
            makeKeys(space, origin.renewed(), wave, outcomes);
        }
    }

    /** Returns the rows whose digests are their owners', each with the id that its claim holds. */
    private List<Numbered> claim(
            String space, RequestOrigin origin, List<Numbered> rows, List<ImportRow.Outcome> outcomes)
            throws InterruptedException {
        List<Numbered> claimed = new ArrayList<>();
        for (int from = 0; from < rows.size(); from += CLAIMS_PER_COMMAND) {
            List<Numbered> part = rows.subList(from, Math.min(rows.size(), from + CLAIMS_PER_COMMAND));
            Action action = new Action.ClaimDigests(
                    part.stream().map(each -> each.row().claim()).toList());
            List<DigestClaim> held = commands.execute(ChainId.ofSpace(space), origin.renewed(), null, action)
                    .resultOrThrow(Result.ClaimsResult.class)
                    .claims();
            for (int i = 0; i < part.size(); i++) {
                Numbered each = part.get(i);
                if (held.get(i).owner().equals(each.row().owner())) {
                    claimed.add(new Numbered(
                            each.index(), each.row().withId(held.get(i).keyId())));
                } else {
                    outcomes.set(each.index(), ImportRow.Outcome.TAKEN);
                }
            }
        }
        return claimed;
    }

    private void makeKeys(String space, RequestOrigin origin, List<Numbered> wave, List<ImportRow.Outcome> outcomes)
            throws InterruptedException {
        Function<Numbered, ChainId> chain =
                each -> new ChainId(space, each.row().owner());
        List<List<Numbered>> parts = List.copyOf(wave.stream()
                .collect(Collectors.groupingBy(each -> chain.apply(each).partition(commands.partitions())))
                .values());
        List<CommandClient.Sent> sent = new ArrayList<>();
        try {
            for (List<Numbered> part : parts) {
                Action action =
                        new Action.ImportKeys(part.stream().map(Numbered::row).toList());
                sent.add(commands.send(chain.apply(part.get(0)), origin, null, action));
            }
            for (int p = 0; p < parts.size(); p++) {
                List<ImportRow.Outcome> decided = commands.await(sent.get(p))
                        .resultOrThrow(Result.ImportResult.class)
                        .outcomes();
                for (int i = 0; i < decided.size(); i++) {
                    outcomes.set(parts.get(p).get(i).index(), decided.get(i));
                }
            }
        } finally {
            sent.forEach(commands::abandon);
        }
    }

    private static List<List<Numbered>> waves(List<Numbered> rows) {
        List<List<Numbered>> waves = new ArrayList<>();
        int from = 0;
        int bytes = 0;
        for (int i = 0; i < rows.size(); i++) {
            bytes += Json.bytes(rows.get(i).row()).length;
            if (bytes >= BYTES_PER_WAVE || i + 1 - from == ROWS_PER_WAVE || i + 1 == rows.size()) {
                waves.add(rows.subList(from, i + 1));
                from = i + 1;
                bytes = 0;
            }
        }
        return waves;
    }

    private record Numbered(int index, ImportRow row) {}
}
