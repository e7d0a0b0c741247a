package dev.keyward.app.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.CommandFailure;
import dev.keyward.app.Terminal;
import dev.keyward.schemas.codec.Json;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints answers: as JSON for scripts, or as text for people. No text from the server can steer the terminal. */
public final class Output {
    private static final DefaultPrettyPrinter INDENTED = new DefaultPrettyPrinter(Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                    .withObjectEmptySeparator("")
                    .withArrayEmptySeparator(""))
            .withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);

    private final Terminal terminal;
    private final boolean json;

    public Output(Terminal terminal, boolean json) {
        this.terminal = terminal;
        this.json = json;
    }

    /** One line on standard output. */
    public void line(String text) {
        terminal.out().println(Terminal.harmless(text));
    }

    /** In one write, so that a reader that wants only the first line cannot leave in between. */
    private void print(JsonNode answer, Stream<String> forPeople) {
        try {
            Stream<String> lines = json
                    ? Json.mapper().writer(INDENTED).writeValueAsString(answer).lines()
                    : forPeople;
            terminal.out()
                    .print(lines.map(line -> Terminal.harmless(line) + System.lineSeparator())
                            .collect(Collectors.joining()));
            terminal.out().flush();
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
        answer.path("warnings").forEach(warning -> terminal.warn("Warning: " + warning.asText()));
    }

    /** Prints an answer a field to a line. */
    void fields(ApiClient.Answer answer) {
        Map<String, String> fields = new LinkedHashMap<>();
        answer.body().properties().forEach(field -> fields.put(field.getKey(), Column.forPeople(field.getValue())));
        fields.remove("propagation");
        fields.remove("warnings");
        if (answer.etag() != null) {
            fields.put("etag", answer.etag());
        }
        String secret = fields.remove("key");
        int width = fields.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
        List<String> lines = new ArrayList<>();
        fields.forEach((name, value) -> lines.add(name + " ".repeat(width - name.length()) + value));
        if (secret != null) {
            lines.addAll(List.of("", "The secret is shown only this once:", "", "  " + secret, ""));
        }
        print(answer.body(), lines.stream());
        if (secret != null && terminal.out().checkError()) {
            throw new CommandFailure("Standard output is closed or full, so the secret of key "
                    + answer.body().path("id").asText() + " is lost. Rotate that key.");
        }
        propagation(answer.body().path("propagation"));
    }

    /** Prints the answer if JSON was asked for, and otherwise these lines. Then, for a write, how far it has spread. */
    public void result(JsonNode answer, String... forPeople) {
        print(answer, Stream.of(forPeople));
        propagation(answer.path("propagation"));
    }

    /** Says how far a write was confirmed. A warning goes to standard error, so that it shows beside JSON too. */
    public void propagation(JsonNode propagation) {
        if (!json && propagation.path("confirmed").asBoolean()) {
            line("Confirmed by " + count(propagation.path("verifiers").asLong(), "verifier") + ".");
        }
        warnIfUnconfirmed(propagation);
    }

    void warnIfUnconfirmed(JsonNode propagation) {
        if (!propagation.isObject() || propagation.path("confirmed").asBoolean()) {
            return;
        }
        JsonNode pending = propagation.path("pending");
        if (pending.isEmpty()) {
            terminal.warn("Warning: the change is stored, but the verifiers could not be asked whether they have it.");
            return;
        }
        terminal.warn("Warning: the change is stored, but not confirmed by " + pending.size() + " of "
                + count(propagation.path("verifiers").asLong(), "verifier") + ".");
        for (JsonNode verifier : pending) {
            JsonNode until = verifier.path("answersUntil");
            terminal.warn("  %s (region %s) may answer from the old state until it catches up%s."
                    .formatted(
                            verifier.path("id").asText(),
                            verifier.path("region").asText(),
                            until.isTextual()
                                    ? ", or stops answering at " + until.asText()
                                    : ": it has no staleness bound"));
        }
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
