package dev.keyward.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.cli.terminal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;

class KeywardTest {
    @ParameterizedTest
    @ValueSource(strings = {"--help", "--version", "completion"})
    void aReaderThatHasLeftIsNoFailure(String command) throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
            assertThat(Keyward.run(Terminal.of(Map.of(), InputStream.nullInputStream(), out, err), command))
                    .isZero();
        }
        assertThat(err.size()).isZero();
    }

    @Test
    void noArgumentsShowsTheCommands() {
        Run run = Run.of(Map.of());
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.out()).contains("Commands:");
    }

    @Test
    void outputThatCannotBeWrittenIsAFailure() throws IOException {
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        Terminal terminal = Terminal.of(Map.of(), InputStream.nullInputStream(), closed, new ByteArrayOutputStream());
        assertThat(Keyward.run(terminal, "--version")).isEqualTo(1);
    }

    @Test
    void bashCompletesSubcommandsAndFlags(@TempDir Path folder) throws Exception {
        Files.writeString(
                folder.resolve("script"),
                Run.of(Map.of(), "completion").succeeded().out());
        Process bash = new ProcessBuilder("bash", "-c", """
                        source ./script
                        try() { COMP_LINE="$*"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _complete_keyward; echo "${COMPREPLY[*]}"; }
                        try keyward keys rot
                        try keyward keys rotate --gr
                        """)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8).lines())
                .containsExactly("rotate", "--grace");
    }

    @Test
    void theRehearsalThatTheLauncherLearnsFromRunsToItsEnd() throws IOException {
        assertThat(ClientRehearsal.succeeds()).isTrue();
    }

    @Test
    void everyCommandIsListedUnderItsOwnNameAndRunsWithoutTheOthers() {
        Keyward.subcommands().forEach((name, type) -> {
            assertThat(type.getAnnotation(Command.class).name()).isEqualTo(name);
            assertThat(Run.of(Map.of(), "help", name).succeeded().out())
                    .isEqualTo(Run.of(Map.of(), name, "--help").succeeded().out());
        });
    }
}
