package dev.keyward.cli.spaces;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.cli.client.ApiFailure;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.cli.terminal.CommandFailure;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "create",
        description = {
            "Create a space with no file. One that exists is left as it is.",
            "%n  keyward spaces create shop --name 'Shop API' --scopes orders:read,orders:write"
        })
final class SpacesCreate implements Runnable {
    /** The ETag of a space that does not exist yet. */
    private static final String ABSENT = "\"0\"";

    private static final int MAX_PREFIX_STEM = 31;

    @Parameters(paramLabel = "ID", description = "Lower-case letters, digits and -. It cannot be changed.")
    String id;

    @Option(names = "--name", paramLabel = "NAME", description = "What people call it.")
    @Nullable
    String name;

    @Option(names = "--key-prefix", paramLabel = "TEXT", description = "How its secrets start. Default: the id and _.")
    @Nullable
    String keyPrefix;

    @Option(names = "--scopes", paramLabel = "A,B", description = "The scopes that its keys can hold. Default: any.")
    @Nullable
    List<String> scopes;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        String stem = id.substring(0, Math.min(id.length(), MAX_PREFIX_STEM));
        String prefix = requireNonNullElse(keyPrefix, stem.replace('-', '_') + "_");
        List<String> names = FlagValues.words(scopes);
        NewSpace file = new NewSpace(
                name,
                prefix,
                names == null ? null : names.stream().map(NewSpace.Scope::new).toList());
        ApiRequest call = ApiRequest.to("PUT", "v1", "spaces", id).json(file).header("If-Match", ABSENT);
        try {
            client.output()
                    .result(
                            client.admin().send(call),
                            "Created the space " + id + ", whose keys start with " + prefix + ".");
        } catch (ApiFailure failure) {
            if (failure.status() != 412) {
                throw failure;
            }
            throw new CommandFailure(
                    "The space " + id + " exists already. To change it, use 'keyward spaces apply'.", failure);
        }
    }

    /** The least that a space file can say. */
    record NewSpace(
            @Nullable String name,
            String keyPrefix,
            @Nullable List<Scope> scopes) {
        record Scope(String name) {}
    }
}
