package dev.keyward.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.schemas.codec.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.function.ToIntFunction;

/** What one run of the command, in this process, came to. */
public record Run(int exitCode, String out, String err) {
    public static Run of(Map<String, String> environment, String... arguments) {
        return of(environment, new byte[0], arguments);
    }

    public static Run of(Map<String, String> environment, byte[] input, String... arguments) {
        return capture(environment, input, terminal -> Keyward.run(terminal, arguments));
    }

    static Run capture(Map<String, String> environment, byte[] input, ToIntFunction<Terminal> command) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int code = command.applyAsInt(Terminal.of(environment, new ByteArrayInputStream(input), out, err));
        return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
    }

    public Run succeeded() {
        assertThat(exitCode).as(err).isZero();
        return this;
    }

    /** The one line that a failure leaves on standard error. */
    public String failedWith(int expectedCode) {
        assertThat(exitCode).as(out + err).isEqualTo(expectedCode);
        assertThat(err).startsWith("keyward: ").hasLineCount(1);
        return err.strip();
    }

    public JsonNode json() {
        return Json.read(out.getBytes(UTF_8), JsonNode.class);
    }
}
