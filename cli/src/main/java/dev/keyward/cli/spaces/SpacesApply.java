package dev.keyward.cli.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.cli.client.ApiFailure;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.TextFiles;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.RefusedException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "apply",
        description = {
            "Create a space from its file, or replace its settings with the file's.",
            "The space is the file's id, or else --space.",
            "%n  keyward spaces apply examples/spaces/links.yaml"
        })
final class SpacesApply implements Runnable {
    @Parameters(paramLabel = "FILE", description = "YAML or JSON; - for standard input.")
    Path file;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        boolean piped = file.toString().equals("-");
        String name = piped ? "standard input" : file.toString();
        String text = piped ? TextFiles.read(client.terminal().in(), name) : TextFiles.read(file);
        // YAML would read most JSON too, but not JSON that is indented with tabs.
        boolean json = name.toLowerCase(Locale.ROOT).endsWith(".json") || text.matches("(?s)\\s*\\{\\s*\".*");
        String type = json ? "application/json" : "application/yaml";
        byte[] body = text.getBytes(UTF_8);
        // A typed --space that differs from the file's id is sent as it is, for the server to refuse.
        String space =
                client.isTyped("--space") ? client.space() : idIn(body, type).orElse(client.space());
        ApiRequest call =
                ApiRequest.to("PUT", "v1", "spaces", space).body(type, body).repeatable();
        try {
            ApiResponse applied = client.admin().send(ifMatch.on(client, call));
            client.output().result(applied, "Applied the space " + space + ".");
        } catch (ApiFailure failure) {
            if (failure.status() != 400 && failure.status() != 413) {
                throw failure;
            }
            String place = failure.line() > 0 ? name + ":" + failure.line() : name;
            throw new CommandFailure(place + ": " + failure.getMessage(), failure);
        }
    }

    private static Optional<String> idIn(byte[] body, String type) {
        try {
            return Optional.ofNullable(
                            Document.parseWithAliases(body, type).path("id").textValue())
                    .filter(id -> !id.isEmpty());
        } catch (RefusedException e) {
            // The server refuses the same mistake, and explains it.
            return Optional.empty();
        }
    }
}
