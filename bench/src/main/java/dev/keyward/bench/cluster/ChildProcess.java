package dev.keyward.bench.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A process that can be started again and again, and that cannot outlive this one.
 *
 * <p>Each start has a shell beside it that passes on the signals named on its input. When this JVM ends, however it
 * does, that input closes and the shell kills the process. A shutdown hook would miss {@code kill -9}, and a paused
 * process could not watch for itself.
 */
public final class ChildProcess implements AutoCloseable {
    private static final String GUARD =
            "trap '' INT HUP TERM; while read -r signal; do kill -s \"$signal\" \"$0\"; echo; done; kill -s KILL \"$0\"";
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(90);

    private record Running(Process process, Process guard) {}

    private final String name;
    private final ProcessBuilder builder;
    private final Path log;
    private volatile @Nullable Running running;
    private boolean closed;

    ChildProcess(String name, List<String> command, Map<String, String> environment, Path log) {
        this.name = name;
        this.log = log;
        this.builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        // The caller's own settings could point a node at a real installation.
        builder.environment().keySet().removeIf(variable -> variable.startsWith("KEYWARD_"));
        builder.environment().putAll(environment);
    }

    public String name() {
        return name;
    }

    /** What all its starts have printed. */
    public Path log() {
        return log;
    }

    public synchronized void start() {
        if (closed || isAlive()) {
            throw new IllegalStateException(name + (closed ? " is closed" : " is running already"));
        }
        Process process = null;
        try {
            process = builder.start();
            Process guard = new ProcessBuilder("sh", "-c", GUARD, Long.toString(process.pid()))
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            // The id may be given to another process from then on.
            var unused = process.onExit().thenRun(guard::destroyForcibly);
            running = new Running(process, guard);
        } catch (IOException e) {
            if (process != null) {
                process.destroyForcibly();
            }
            throw new UncheckedIOException("Cannot start " + name, e);
        }
    }

    /** Has the next start run another command. */
    synchronized void replaceCommand(List<String> command) {
        builder.command(command);
    }

    public boolean isAlive() {
        Running now = running;
        return now != null && now.process().isAlive();
    }

    /** Throws if it has ended, so that a wait for it need not run out. */
    public void requireAlive() {
        if (!isAlive()) {
            throw new IllegalStateException(name + " has ended by itself. See " + log);
        }
    }

    /** The latest start: its id and its CPU time. */
    public ProcessHandle handle() {
        return current().process().toHandle();
    }

    /** Waits for it to end by itself. Any exit code but 0 is an error. */
    public void awaitSuccess(Duration timeout) {
        Process process = current().process();
        try {
            if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS) || process.exitValue() != 0) {
                throw new IllegalStateException(name + " failed, or did not end in time. See " + log);
            }
        } catch (InterruptedException e) {
            throw Await.interrupted(e);
        }
    }

    /** Sends SIGKILL and waits for the end. */
    public void kill() {
        Running now = running;
        if (now != null) {
            now.process().destroyForcibly().onExit().join();
        }
    }

    /** Sends SIGTERM and waits for the end. One that does not come is an error. */
    public void stop() {
        Process process = current().process();
        process.destroy();
        Await.until(name + " to stop", STOP_TIMEOUT, () -> !process.isAlive());
    }

    /** Freezes it, as a long collection or a suspended machine would. Its connections stay open. */
    public void pause() {
        signal("STOP");
    }

    public void resume() {
        signal("CONT");
    }

    @Override
    public synchronized void close() {
        closed = true;
        kill();
    }

    private synchronized void signal(String signal) {
        requireAlive();
        Process guard = current().guard();
        try {
            guard.getOutputStream().write((signal + "\n").getBytes(UTF_8));
            guard.getOutputStream().flush();
            if (guard.getInputStream().read() < 0) {
                requireAlive();
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot send SIG" + signal + " to " + name, e);
        }
    }

    private Running current() {
        return requireNonNull(running, () -> name + " was never started");
    }
}
