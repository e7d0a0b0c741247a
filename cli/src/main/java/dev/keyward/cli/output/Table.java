package dev.keyward.cli.output;

import dev.keyward.cli.terminal.Terminal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Prints rows as they come. Columns fit the rows seen so far, and only ever widen. */
public final class Table<T> {
    /** One long cell overflows, rather than pushing every row's later columns off the screen. */
    private static final int WIDEST = 40;

    private static final Pattern ZERO_WIDTH = Pattern.compile("[\\p{Mn}\\p{Me}\\p{Cf}]");
    private static final Pattern DOUBLE_WIDTH = Pattern.compile(
            "[\\x{1100}-\\x{115F}\\x{2E80}-\\x{A4CF}\\x{AC00}-\\x{D7A3}\\x{FF01}-\\x{FF60}\\x{1F300}-\\x{1FAFF}]");

    private final Output output;
    private final List<Column<T>> columns;
    private final int[] widths;
    private boolean empty = true;

    public Table(Output output, List<Column<T>> columns) {
        this.output = output;
        this.columns = columns;
        this.widths = new int[columns.size()];
    }

    public void add(List<T> items) {
        List<List<String>> rows = new ArrayList<>();
        if (empty && !items.isEmpty()) {
            rows.add(columns.stream().map(Column::heading).toList());
            empty = false;
        }
        for (T item : items) {
            rows.add(columns.stream()
                    .map(column -> Terminal.harmless(Column.forPeople(column.text(item))))
                    .toList());
        }
        for (List<String> row : rows) {
            Arrays.setAll(widths, i -> Math.max(widths[i], Math.min(WIDEST, width(row.get(i)))));
        }
        rows.forEach(this::print);
    }

    public boolean isEmpty() {
        return empty;
    }

    private void print(List<String> row) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < row.size(); i++) {
            line.append(row.get(i)).append(" ".repeat(2 + Math.max(0, widths[i] - width(row.get(i)))));
        }
        output.line(line.toString().stripTrailing());
    }

    /** The cells of a terminal that a text takes, near enough for accents, East Asian scripts and emoji. */
    private static int width(String text) {
        return text.codePointCount(0, text.length())
                - (int) ZERO_WIDTH.matcher(text).results().count()
                + (int) DOUBLE_WIDTH.matcher(text).results().count();
    }
}
