package dev.keyward.cli.importing.columns;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides which heading gives which field, from their names and from {@code --column}. */
public final class ColumnMapping {
    private static final int MAX_REMEMBERED = 100;

    /**
     * Where each field stands among some headings.
     *
     * @param ignored the headings that give no field, and that the user has not left out
     * @param unread those of them that may hold a key back
     */
    public record Layout(
            List<String> headings,
            List<String> plainHeadings,
            Map<ImportField, List<Integer>> positions,
            List<String> ignored,
            List<UnreadColumn> unread) {
        public boolean hasSecret() {
            return has(ImportField.KEY) || has(ImportField.SHA256);
        }

        public boolean has(ImportField field) {
            return positions.containsKey(field);
        }

        public List<Integer> of(ImportField field) {
            return positions.getOrDefault(field, List.of());
        }

        /** Two columns for one field leave open which is meant. */
        public Optional<String> clash() {
            return ImportField.all().stream()
                    .filter(field -> !field.isMark() && of(field).size() > 1)
                    .map(ImportField::label)
                    .map(label -> "Two columns give '%s'. Remove one, or choose with --column %s=HEADING."
                            .formatted(label, label))
                    .findFirst();
        }
    }

    private final Map<ImportField, String> chosen = new HashMap<>();
    private final Set<String> leftOut;
    private final Map<List<String>, Layout> remembered = new HashMap<>();

    /** Takes the values of {@code --column} and {@code --ignore}, or throws {@link IllegalArgumentException}. */
    public ColumnMapping(List<String> choices, List<String> leftOut) {
        this.leftOut = leftOut.stream().map(ImportField::plain).collect(Collectors.toSet());
        for (String choice : choices) {
            String[] parts = choice.split("=", 2);
            ImportField field = ImportField.named(parts[0])
                    .filter(named -> parts.length == 2)
                    .orElseThrow(
                            () -> new IllegalArgumentException("--column takes FIELD=HEADING, where FIELD is one of "
                                    + ImportField.all().stream()
                                            .map(ImportField::label)
                                            .collect(Collectors.joining(", "))));
            if (chosen.put(field, parts[1].strip()) != null) {
                throw new IllegalArgumentException("--column names '" + field.label() + "' twice");
            }
        }
    }

    public boolean isChosen(ImportField field) {
        return chosen.containsKey(field);
    }

    public boolean isLeftOut(String heading) {
        return leftOut.contains(ImportField.plain(heading));
    }

    /** The headings that {@code --column} asks for, by field. */
    public Map<ImportField, String> wanted() {
        Map<ImportField, String> wanted = new TreeMap<>(Comparator.comparing(ImportField.all()::indexOf));
        wanted.putAll(chosen);
        wanted.values().removeIf(String::isEmpty);
        return wanted;
    }

    public Layout layout(List<String> headings) {
        if (remembered.size() > MAX_REMEMBERED) {
            remembered.clear();
        }
        return remembered.computeIfAbsent(headings, this::arrange);
    }

    private Layout arrange(List<String> headings) {
        Map<ImportField, List<Integer>> positions = new HashMap<>();
        Set<Integer> taken = new HashSet<>();
        wanted().forEach((field, heading) -> {
            List<Integer> exact = find(headings, heading::equals);
            List<Integer> found = exact.isEmpty()
                    ? find(headings, other -> ImportField.plain(other).equals(ImportField.plain(heading)))
                    : exact;
            if (!found.isEmpty()) {
                positions.put(field, new ArrayList<>(found));
                taken.addAll(found);
            }
        });
        for (Function<String, Optional<ImportField>> naming :
                List.<Function<String, Optional<ImportField>>>of(ImportField::named, ColumnAliases::fieldOf)) {
            Set<ImportField> settled = Set.copyOf(positions.keySet());
            for (int i = 0; i < headings.size(); i++) {
                ImportField field = naming.apply(headings.get(i)).orElse(null);
                if (field != null && isOpen(field, settled) && !isLeftOut(headings.get(i)) && taken.add(i)) {
                    positions.computeIfAbsent(field, none -> new ArrayList<>()).add(i);
                }
            }
        }
        List<String> ignored = new ArrayList<>();
        List<UnreadColumn> unread = new ArrayList<>();
        for (int i = 0; i < headings.size(); i++) {
            String heading = headings.get(i);
            if (!taken.contains(i) && !heading.isEmpty() && !isLeftOut(heading)) {
                ignored.add(heading);
                UnreadColumn.of(i, heading)
                        .filter(column -> column.field() == null || !"".equals(chosen.get(column.field())))
                        .ifPresent(unread::add);
            }
        }
        return new Layout(headings, headings.stream().map(ImportField::plain).toList(), positions, ignored, unread);
    }

    private boolean isOpen(ImportField field, Set<ImportField> settled) {
        return field.isMark() ? !"".equals(chosen.get(field)) : !isChosen(field) && !settled.contains(field);
    }

    private static List<Integer> find(List<String> headings, Predicate<String> wanted) {
        return IntStream.range(0, headings.size())
                .filter(i -> wanted.test(headings.get(i)))
                .boxed()
                .toList();
    }
}
