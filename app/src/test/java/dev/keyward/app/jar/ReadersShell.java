package dev.keyward.app.jar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.DocPage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A terminal into which a reader of the manual types its commands. It ends at the first one that fails. */
final class ReadersShell implements AutoCloseable {
    private static final String PROMPT = "<prompt>\n";

    private final Map<Integer, Integer> ports;
    private final Program shell;
    private int seen;

    /** The ports are those in the manual, each with the one that stands in for it. */
    ReadersShell(Path clone, Map<Integer, Integer> ports) throws IOException {
        this.ports = ports;
        Map<String, String> variables = new HashMap<>();
        variables.put("KEYWARD_URL", CopiedJar.url(ports.get(8080)));
        variables.put("KEYWARD_ADMIN_PORT", ports.get(8080).toString());
        variables.put("KEYWARD_CHECK_PORT", ports.get(8081).toString());
        if (ports.containsKey(9092)) {
            variables.put("KEYWARD_KAFKA_PORT", ports.get(9092).toString());
            variables.put("KEYWARD_PROXY_PORT", ports.get(8000).toString());
        }
        variables.put("PATH", System.getProperty("java.home") + "/bin:" + System.getenv("PATH"));
        variables.put("no_proxy", "*");
        this.shell = Program.start(clone, variables, List.of("sh", "-e"));
        // Background jobs must not outlive a failed command.
        start("exec 2>&1; trap 'kill $! 2>/dev/null' EXIT\n");
    }

    /** Makes a folder look like a clone, with a launcher that runs the jar under test and builds nothing. */
    static void imitateClone(Path folder) throws IOException {
        String launcher = "#!/bin/sh\nexec java -Xmx512m -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=. -jar '%s' \"$@\"\n"
                .formatted(System.getProperty("keyward.jar"));
        Files.setPosixFilePermissions(
                Files.writeString(folder.resolve("keyward"), launcher), PosixFilePermissions.fromString("rwx------"));
        Files.createSymbolicLink(folder.resolve("examples"), DocPage.ROOT.resolve("examples"));
    }

    /** Types commands, and does not wait for their end. */
    void start(String commands) throws IOException {
        seen = shell.output().length();
        OutputStream keyboard = shell.process().getOutputStream();
        keyboard.write(withRealPorts(commands).getBytes(UTF_8));
        keyboard.flush();
    }

    /** Types commands, waits for their end, and returns what they printed. */
    String run(String commands) throws IOException {
        start(commands + "printf '%s' '" + PROMPT + "'\n");
        await().atMost(Program.PATIENCE)
                .until(() -> printed().contains(PROMPT) || !shell.process().isAlive());
        assertThat(printed()).as(commands).contains(PROMPT);
        return printed().replace(PROMPT, "");
    }

    /** Waits until what the last commands printed, also in the background, passes a test. */
    void awaitOutput(Consumer<String> test) {
        await().atMost(Program.PATIENCE)
                .failFast(() ->
                        assertThat(shell.process().isAlive()).as(shell::output).isTrue())
                .untilAsserted(() -> test.accept(printed().replace(PROMPT, "")));
    }

    String withRealPorts(String text) {
        return Pattern.compile("\\b\\d{4}\\b").matcher(text).replaceAll(number -> {
            Integer port = ports.get(Integer.valueOf(number.group()));
            return port == null ? number.group() : port.toString();
        });
    }

    private String printed() {
        return shell.output().substring(seen);
    }

    @Override
    public void close() {
        List<ProcessHandle> started = shell.process().descendants().toList();
        started.forEach(ProcessHandle::destroyForcibly);
        // The shell reaps them, so it ends last.
        shell.finish("wait\n");
    }
}
