package dev.keyward.cli.importing.formats;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbered lines of bounded length, with any line end, which can be put back. */
public final class LineReader {
    static final int MAX_CHARACTERS = 1024 * 1024;

    /** A line without its end. The text of one that is too long is cut. */
    record Line(long number, String text) {
        boolean isTooLong() {
            return text.length() > MAX_CHARACTERS;
        }
    }

    private final Reader reader;
    private final Deque<Line> putBack = new ArrayDeque<>();
    private final char[] buffer = new char[16 * 1024];
    private int position;
    private int end;
    private long number;
    private boolean afterReturn;

    LineReader(Reader reader) {
        this.reader = reader;
    }

    @Nullable
    Line next() throws IOException {
        if (!putBack.isEmpty()) {
            return putBack.pop();
        }
        StringBuilder text = new StringBuilder();
        while (position < end || fill()) {
            char c = buffer[position++];
            boolean secondHalf = c == '\n' && afterReturn;
            afterReturn = c == '\r';
            if (c != '\n' && c != '\r') {
                if (text.length() <= MAX_CHARACTERS) {
                    text.append(c);
                }
            } else if (!secondHalf) {
                return new Line(++number, text.toString());
            }
        }
        return text.isEmpty() ? null : new Line(++number, text.toString());
    }

    /** Makes these the next lines again. */
    void putBack(List<Line> lines) {
        for (int i = lines.size() - 1; i >= 0; i--) {
            putBack.push(lines.get(i));
        }
    }

    private boolean fill() throws IOException {
        position = 0;
        end = reader.read(buffer);
        return end > 0;
    }
}
