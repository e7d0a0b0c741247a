package dev.keyward.api.imports;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.documents.StreamedList;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.requests.RowFingerprint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds the rows of one import that share a secret and disagree, before any of them is imported. */
final class RepeatedSecrets {
    private record Row(int index, RowFingerprint terms, boolean readable) {}

    private RepeatedSecrets() {}

    /** The refusals, by the index of their rows. */
    static Map<Integer, Refusal> refusals(StreamedList rows, ImportRowReader input) throws InterruptedException {
        Map<Digest, Integer> counts = new HashMap<>();
        rows.forEachSlice(slice -> slice.forEach(
                row -> ImportRowReader.digestIn(row).ifPresent(digest -> counts.merge(digest, 1, Integer::sum))));
        counts.values().removeIf(count -> count == 1);
        if (counts.isEmpty()) {
            return Map.of();
        }
        Map<Digest, List<Row>> groups = new HashMap<>();
        AtomicInteger next = new AtomicInteger();
        rows.forEachSlice(slice -> {
            for (JsonNode row : slice) {
                int index = next.getAndIncrement();
                ImportRowReader.digestIn(row)
                        .filter(counts::containsKey)
                        .ifPresent(digest -> groups.computeIfAbsent(digest, none -> new ArrayList<>())
                                .add(new Row(index, RowFingerprint.of(row), isReadable(row, input))));
            }
        });
        Map<Integer, Refusal> refusals = new HashMap<>();
        groups.values().forEach(group -> judge(group, refusals));
        return refusals;
    }

    private static boolean isReadable(JsonNode row, ImportRowReader input) {
        try {
            if (ImportRowReader.revoked(row).isEmpty()) {
                var unused = input.read(row);
            }
            return true;
        } catch (RefusedException unreadable) {
            return false;
        }
    }

    private static void judge(List<Row> group, Map<Integer, Refusal> refusals) {
        Row first = group.get(0);
        Row rival = group.stream()
                .filter(row -> row.terms().contradicts(first.terms()))
                .findFirst()
                .orElse(null);
        // It may be the one that switched the key off, under a name that is not known here.
        Row unreadable =
                group.stream().filter(row -> !row.readable()).findFirst().orElse(null);
        for (Row row : group) {
            List<String> fromFirst = row.terms().differences(first.terms());
            if (rival != null) {
                Row other = row.terms().contradicts(first.terms()) ? first : rival;
                refusals.put(
                        row.index(), refusal(row, other, "Neither was imported. Send only the one that is right."));
            } else if (unreadable != null) {
                refusals.put(
                        row.index(),
                        Refusal.of(
                                ErrorCode.CONFLICT,
                                "The entry at index " + unreadable.index() + " has the same secret, and cannot be read."
                                        + " Neither was imported. Repair that entry, or remove it."));
            } else if (!fromFirst.isEmpty() && !fromFirst.contains("owner")) {
                // The importer settles a secret that two owners ask for.
                refusals.put(row.index(), refusal(row, first, "A secret can have one key only."));
            }
        }
    }

    private static Refusal refusal(Row row, Row other, String ending) {
        List<String> fields = row.terms().differences(other.terms());
        return new Refusal(
                ErrorCode.CONFLICT,
                "The entry at index " + other.index() + " has the same secret, and differs in "
                        + RowFingerprint.quoted(fields) + ". " + ending,
                fields.get(0),
                null);
    }
}
