package dev.keyward.cli.demo;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiFailure;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.schemas.requests.VerifyRequest;
import dev.keyward.schemas.spaces.Space;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code keyward demo}. */
@Command(
        name = "demo",
        description = {
            "Fill a running server with the example spaces, keys and real checks, to look at in the dashboard.",
            "A space that exists already is left as it is."
        })
public final class DemoCommand implements Runnable {
    private static final List<String> SPACES = List.of("audio", "links", "media", "radio", "research");

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Summary(String dashboard, List<DemoSpace.Filled> created, List<String> skipped) {}

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiClient admin = client.admin();
        ApiClient checks = client.checks();
        // A wrong --check-url must show before anything is written, since a second run skips the spaces that exist.
        var unused = checks.send(ApiRequest.to("POST", "v1", "spaces", Space.DEFAULT, "verify")
                .json(new VerifyRequest("", null, null, null)));
        String dashboard = client.url().strip().replaceFirst("/*$", "/");
        List<DemoSpace.Filled> created = new ArrayList<>();
        List<String> skipped = new ArrayList<>();
        List<String> lines = new ArrayList<>();
        for (String id : SPACES) {
            Space space = create(admin, id);
            if (space == null) {
                skipped.add(id);
                lines.add("The space " + id + " exists already, and was left as it is.");
            } else {
                DemoSpace.Filled filled = new DemoSpace(admin, checks, space).fill();
                created.add(filled);
                lines.add("Created the space " + id + " with " + filled.keys() + " keys, and made " + filled.checks()
                        + " checks.");
            }
        }
        lines.add("Open " + dashboard + " and sign in with the root key. The checks show within a minute.");
        if (client.json()) {
            client.output().report(new Summary(dashboard, created, skipped));
        } else {
            lines.forEach(client.terminal().out()::println);
        }
    }

    /** Null if the space exists: only one that does not has the version 0. */
    private static @Nullable Space create(ApiClient admin, String id) {
        try (InputStream file = requireNonNull(DemoCommand.class.getResourceAsStream("spaces/" + id + ".yaml"))) {
            ApiRequest call = ApiRequest.to("PUT", "v1", "spaces", id)
                    .body("application/yaml", file.readAllBytes())
                    .header("If-Match", "\"0\"");
            return admin.send(call).as(Space.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (ApiFailure failure) {
            if (failure.status() != 412) {
                throw failure;
            }
            return null;
        }
    }
}
