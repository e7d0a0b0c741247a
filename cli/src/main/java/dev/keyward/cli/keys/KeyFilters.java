package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.cli.options.KeyArgument;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which keys to list, export, disable or revoke. */
final class KeyFilters {
    static final List<String> FLAGS = List.of(
            "--owner",
            "--status",
            "--search",
            "--unused-since",
            "--idle-since",
            "--created-before",
            "--expires-before");

    @Option(names = "--owner", paramLabel = "OWNER", description = "Only this owner's.")
    @Nullable
    String owner;

    @Option(names = "--status", paramLabel = "STATUS", description = "Only active, disabled, expired or revoked ones.")
    @Nullable
    String status;

    @Option(names = "--search", paramLabel = "TEXT", description = "Only those with this in their name or prefix.")
    @Nullable
    String search;

    @Option(
            names = "--unused-since",
            paramLabel = "TIME",
            converter = FlagValues.Past.class,
            description = "Only those not used since a time with an offset, a date, or so long ago, such as 90d.")
    @Nullable
    String unusedSince;

    @Option(
            names = "--idle-since",
            paramLabel = "TIME",
            converter = FlagValues.Past.class,
            description =
                    "Only those not used, created, imported or enabled since then, as the rule for idle keys counts.")
    @Nullable
    String idleSince;

    @Option(
            names = "--created-before",
            paramLabel = "TIME",
            converter = FlagValues.Past.class,
            description = "Only those created before then.")
    @Nullable
    String createdBefore;

    @Option(
            names = "--expires-before",
            paramLabel = "TIME",
            description = "Only those that expire before a time with an offset, or a date.")
    @Nullable
    String expiresBefore;

    ApiRequest call(ClientOptions client) {
        return client.inSpace("GET", "keys")
                .filter("owner", owner)
                .filter("status", status)
                .filter("q", search == null ? null : KeyArgument.notASecret(client, search))
                .filter("unusedSince", unusedSince)
                .filter("idleSince", idleSince)
                .filter("createdBefore", createdBefore)
                .filter("expiresBefore", expiresBefore);
    }
}
