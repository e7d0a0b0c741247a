package dev.keyward.app.importing;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides which heading gives which field, from their names and from {@code --column}. */
final class Columns {
    private static final int MAX_REMEMBERED = 100;

    /**
     * Where each field stands among some headings.
     *
     * @param ignored the headings that give no field, and that the user has not left out
     * @param unread those of them that may hold a key back
     */
    record Layout(
            List<String> headings,
            List<String> plainHeadings,
            Map<Field, List<Integer>> positions,
            List<String> ignored,
            List<UnreadColumn> unread) {
        boolean hasSecret() {
            return has(Field.KEY) || has(Field.SHA256);
        }

        boolean has(Field field) {
            return positions.containsKey(field);
        }

        List<Integer> of(Field field) {
            return positions.getOrDefault(field, List.of());
        }

        /** Two columns for one field leave open which is meant. */
        Optional<String> clash() {
            return positions.entrySet().stream()
                    .filter(entry ->
                            !entry.getKey().isMark() && entry.getValue().size() > 1)
                    .map(entry -> entry.getKey().label())
                    .map(label -> "Two columns give '%s'. Remove one, or choose with --column %s=HEADING."
                            .formatted(label, label))
                    .findFirst();
        }
    }

    private final Map<Field, String> chosen = new EnumMap<>(Field.class);
    private final Set<String> leftOut;
    private final Map<List<String>, Layout> remembered = new HashMap<>();

    /** Takes the values of {@code --column} and {@code --ignore}, or throws {@link IllegalArgumentException}. */
    Columns(List<String> choices, List<String> leftOut) {
        this.leftOut = leftOut.stream().map(Field::plain).collect(Collectors.toSet());
        for (String choice : choices) {
            String[] parts = choice.split("=", 2);
            Field field = Field.named(parts[0])
                    .filter(named -> parts.length == 2)
                    .orElseThrow(
                            () -> new IllegalArgumentException("--column takes FIELD=HEADING, where FIELD is one of "
                                    + Stream.of(Field.values())
                                            .map(Field::label)
                                            .collect(Collectors.joining(", "))));
            if (chosen.put(field, parts[1].strip()) != null) {
                throw new IllegalArgumentException("--column names '" + field.label() + "' twice");
            }
        }
    }

    boolean isChosen(Field field) {
        return chosen.containsKey(field);
    }

    boolean isLeftOut(String heading) {
        return leftOut.contains(Field.plain(heading));
    }

    /** The headings that {@code --column} asks for, by field. */
    Map<Field, String> wanted() {
        Map<Field, String> wanted = new EnumMap<>(chosen);
        wanted.values().removeIf(String::isEmpty);
        return wanted;
    }

    Layout layout(List<String> headings) {
        if (remembered.size() > MAX_REMEMBERED) {
            remembered.clear();
        }
        return remembered.computeIfAbsent(headings, this::arrange);
    }

    private Layout arrange(List<String> headings) {
        Map<Field, List<Integer>> positions = new EnumMap<>(Field.class);
        Set<Integer> taken = new HashSet<>();
        wanted().forEach((field, heading) -> {
            List<Integer> exact = find(headings, heading::equals);
            List<Integer> found =
                    exact.isEmpty() ? find(headings, other -> Field.plain(other).equals(Field.plain(heading))) : exact;
            if (!found.isEmpty()) {
                positions.put(field, new ArrayList<>(found));
                taken.addAll(found);
            }
        });
        for (Function<String, Optional<Field>> naming :
                List.<Function<String, Optional<Field>>>of(Field::named, Field::alsoNamed)) {
            Set<Field> settled = Set.copyOf(positions.keySet());
            for (int i = 0; i < headings.size(); i++) {
                Field field = naming.apply(headings.get(i)).orElse(null);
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
        return new Layout(headings, headings.stream().map(Field::plain).toList(), positions, ignored, unread);
    }

    private boolean isOpen(Field field, Set<Field> settled) {
        return field.isMark() ? !"".equals(chosen.get(field)) : !isChosen(field) && !settled.contains(field);
    }

    private static List<Integer> find(List<String> headings, Predicate<String> wanted) {
        return IntStream.range(0, headings.size())
                .filter(i -> wanted.test(headings.get(i)))
                .boxed()
                .toList();
    }
}
