package dev.keyward.cli.importing.upload;

import dev.keyward.cli.terminal.Terminal;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** The progress bar on standard error, and the messages that must not run into it. */
public final class ImportProgress implements AutoCloseable {
    private static final int WIDTH = 79;

    public enum When {
        AUTO,
        ALWAYS,
        NEVER
    }

    private final Terminal terminal;
    private @Nullable ProgressBar bar;
    private boolean drawn;
    private boolean closed;

    /** {@code totalBytes} is -1 where the size is not known. */
    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on all but JDK 22 to 24.
    public ImportProgress(Terminal terminal, When when, long totalBytes) {
        this.terminal = terminal;
        boolean wanted = when == When.ALWAYS
                || (when == When.AUTO && terminal.in().equals(System.in) && System.console() != null);
        this.bar = wanted ? builder("Reading", totalBytes).setUnit(" KiB", 1024).build() : null;
    }

    /** The file is read, and a second bar counts its rows. */
    void sending(long rows) {
        if (bar != null) {
            bar.close();
            bar = builder("Importing", rows).build();
        }
    }

    public InputStream counting(InputStream bytes) {
        ProgressBar counter = bar;
        return counter == null
                ? bytes
                : new FilterInputStream(bytes) {
                    @Override
                    public int read(byte[] into, int offset, int length) throws IOException {
                        int count = super.read(into, offset, length);
                        counter.stepBy(Math.max(count, 0));
                        return count;
                    }
                };
    }

    void show(long rows) {
        if (bar != null) {
            bar.stepTo(Math.min(rows, bar.getMax())).setExtraMessage(rows + " rows");
        }
    }

    synchronized void warn(String message) {
        if (drawn) {
            terminal.err().print("\r" + " ".repeat(WIDTH) + "\r");
            drawn = false;
        }
        terminal.warn(message);
    }

    @Override
    public void close() {
        if (bar != null && !closed) {
            bar.close();
        }
        synchronized (this) {
            closed = true;
            if (drawn) {
                terminal.err().println();
                drawn = false;
            }
        }
    }

    private ProgressBarBuilder builder(String task, long total) {
        return new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .hideEta()
                .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH));
    }

    private synchronized void draw(String line) {
        if (!closed) {
            terminal.err().print("\r" + line);
            terminal.err().flush();
            drawn = true;
        }
    }
}
