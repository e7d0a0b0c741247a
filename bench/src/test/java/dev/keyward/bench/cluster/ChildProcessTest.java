package dev.keyward.bench.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChildProcessTest {
    /** Starts a child, pauses it, and waits to be killed. */
    public static void main(String[] arguments) {
        ChildProcess child = new ChildProcess("sleeper", List.of("sleep", "120"), Map.of(), Path.of(arguments[0]));
        child.start();
        child.pause();
        System.out.println(child.handle().pid());
        Await.sleep(Duration.ofMinutes(2));
    }

    @Test
    void evenAPausedChildDiesWithAParentThatIsKilled(@TempDir Path folder) throws Exception {
        Process parent = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        ChildProcessTest.class.getName(),
                        folder.resolve("log").toString())
                .start();
        try {
            ProcessHandle child = ProcessHandle.of(
                            Long.parseLong(parent.inputReader(UTF_8).readLine()))
                    .orElseThrow();
            assertThat(child.info().command()).isPresent();

            parent.destroyForcibly();

            // Where nothing reaps orphans, a dead one keeps its id, but has no command.
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> child.info().command().isEmpty());
        } finally {
            parent.destroyForcibly();
        }
    }
}
