package dev.keyward.bench.measure;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** What Linux tells about this machine and its processes, and which core a process may use. */
public final class Machine {
    private static final String ALL_CORES = field(Path.of("/proc/self/status"), "Cpus_allowed_list");
    private static final String[] CORES = ALL_CORES.split("[-,]", -1);

    public static final String SERVER_CORE = CORES[0];
    public static final String CLIENT_CORE = CORES[CORES.length - 1];

    private Machine() {}

    public static double cpuSeconds(List<ChildProcess> processes) {
        return processes.stream()
                        .mapToLong(process -> process.handle()
                                .info()
                                .totalCpuDuration()
                                .orElseThrow()
                                .toNanos())
                        .sum()
                / 1e9;
    }

    /** What the JIT compilers' threads have used; zero for processes that have none. */
    public static double compilingSeconds(List<ChildProcess> processes) {
        return processes.stream()
                        .map(process -> new File("/proc/" + process.handle().pid() + "/task").listFiles())
                        .filter(Objects::nonNull)
                        .flatMap(Stream::of)
                        .map(File::toPath)
                        .filter(thread ->
                                field(thread.resolve("status"), "Name").contains("CompilerThre"))
                        .mapToLong(thread -> Long.parseLong(
                                "0" + field(thread.resolve("schedstat"), "").split(" ", 2)[0]))
                        .sum()
                / 1e9;
    }

    public static double residentMib(ChildProcess process) {
        return mib(status(process), "VmRSS");
    }

    public static double peakResidentMib(ChildProcess process) {
        return mib(status(process), "VmHWM");
    }

    /** Of a file, or of all the files in a folder that may be in use. Kafka's indexes are left out, being mostly holes. */
    public static long diskBytes(Path path) {
        File[] entries = path.toFile().listFiles((folder, name) -> !name.endsWith("index"));
        return entries == null
                ? path.toFile().length()
                : Stream.of(entries)
                        .mapToLong(entry -> diskBytes(entry.toPath()))
                        .sum();
    }

    /** Keeps all the threads of a process, present and future, on the given cores. */
    public static void pin(ProcessHandle process, String cores) {
        ProcessBuilder taskset = new ProcessBuilder("taskset", "-a", "-p", "-c", cores, Long.toString(process.pid()))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        // It fails if a thread ends while it goes through them.
        Await.until("taskset to move a process", Duration.ofSeconds(30), () -> {
            try {
                return taskset.start().onExit().join().exitValue() == 0;
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot run taskset. Install util-linux.", e);
            }
        });
    }

    public static void unpin(ProcessHandle process) {
        pin(process, ALL_CORES);
    }

    static String describe() {
        return String.format(
                Locale.ROOT,
                "%d cores of %s, %.0f GiB, Linux %s, Java %s.",
                Runtime.getRuntime().availableProcessors(),
                field(Path.of("/proc/cpuinfo"), "model name"),
                mib(Path.of("/proc/meminfo"), "MemTotal") / 1024,
                System.getProperty("os.version"),
                System.getProperty("java.version"));
    }

    private static Path status(ChildProcess process) {
        return Path.of("/proc/" + process.handle().pid() + "/status");
    }

    /** Zero once the process has ended. */
    private static double mib(Path file, String name) {
        return Long.parseLong("0" + field(file, name).replace(" kB", "")) / 1024.0;
    }

    private static String field(Path file, String name) {
        try {
            return Files.readAllLines(file).stream()
                    .filter(line -> line.startsWith(name))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse("");
        } catch (IOException gone) {
            return "";
        }
    }
}
