package dev.keyward.cli.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.codec.Json;
import java.io.UncheckedIOException;
import java.time.Instant;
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
    private void print(Object answer, Stream<String> forPeople) {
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
    }

    /** Prints an answer a field to a line, also the fields that this release does not know. */
    public void fields(ApiResponse answer) {
        fields(answer, "key", IssuedKey.ADMINS_SECRET_FIELD);
    }

    /** The same for another kind of thing, whose secret is in {@code secretField}. */
    public void fields(ApiResponse answer, String kind, String secretField) {
        Map<String, String> fields = new LinkedHashMap<>();
        answer.body().properties().forEach(field -> fields.put(field.getKey(), Column.forPeople(field.getValue())));
        fields.remove("propagation");
        fields.remove("warnings");
        if (answer.etag() != null) {
            fields.put("etag", answer.etag());
        }
        String secret = fields.remove(secretField);
        int width = fields.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
        List<String> lines = new ArrayList<>();
        fields.forEach((name, value) -> lines.add(name + " ".repeat(width - name.length()) + value));
        if (secret != null) {
            lines.addAll(List.of("", "The secret is shown only this once:", "", "  " + secret, ""));
        }
        print(answer.body(), lines.stream());
        if (secret != null && terminal.out().checkError()) {
            throw new CommandFailure("Standard output is closed or full, so the secret of " + kind + " "
                    + fields.get("id") + " is lost. Rotate that " + kind + ".");
        }
        remarks(answer);
    }

    /** Prints the answer if JSON was asked for, and otherwise these lines. Then, for a write, how far it has spread. */
    public void result(ApiResponse answer, String... forPeople) {
        print(answer.body(), Stream.of(forPeople));
        remarks(answer);
    }

    /** Prints a command's own result if JSON was asked for, and otherwise these lines. */
    public void report(Object result, String... forPeople) {
        print(result, Stream.of(forPeople));
    }

    /** Says how far a write was confirmed. A warning goes to standard error, so that it shows beside JSON too. */
    public void propagation(Propagation propagation) {
        if (!propagation.confirmed()) {
            warnOfUnconfirmed(propagation);
        } else if (!json) {
            line("Confirmed by " + count(propagation.verifiers(), "verifier") + ".");
        }
    }

    /** Read only after the answer is printed, so that a fault in them cannot cost a new secret. */
    private void remarks(ApiResponse answer) {
        Confirmed.Remarks remarks = answer.as(Confirmed.Remarks.class);
        if (remarks.warnings() != null) {
            remarks.warnings().forEach(warning -> terminal.warn("Warning: " + warning));
        }
        if (remarks.propagation() != null) {
            propagation(remarks.propagation());
        }
    }

    private void warnOfUnconfirmed(Propagation propagation) {
        List<Propagation.Pending> pending = propagation.pending();
        if (pending.isEmpty()) {
            terminal.warn("Warning: the change is stored, but the verifiers could not be asked whether they have it.");
            return;
        }
        terminal.warn("Warning: the change is stored, but not confirmed by " + pending.size() + " of "
                + count(propagation.verifiers(), "verifier") + ".");
        for (Propagation.Pending verifier : pending) {
            Instant until = verifier.answersUntil();
            terminal.warn("  %s (region %s) may answer from the old state until it catches up%s."
                    .formatted(
                            verifier.id(),
                            verifier.region(),
                            until == null ? ": it has no staleness bound" : ", or stops answering at " + until));
        }
    }

    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
