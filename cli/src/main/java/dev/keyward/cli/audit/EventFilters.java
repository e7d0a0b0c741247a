package dev.keyward.cli.audit;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.PeriodOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which events to list, follow or export. */
final class EventFilters {
    @Option(names = "--key", paramLabel = "ID", description = "Only this key's.")
    @Nullable
    String key;

    @Option(names = "--owner", paramLabel = "OWNER", description = "Only this owner's.")
    @Nullable
    String owner;

    @Option(names = "--type", paramLabel = "TYPE", description = "Only those of a type, such as key.revoked.")
    @Nullable
    String type;

    @Option(
            names = "--actor",
            paramLabel = "ID",
            description = "Only those by this id, of whatever kind: root, a key's id or a login's subject.")
    @Nullable
    String actor;

    @Option(
            names = "--actor-kind",
            paramLabel = "KIND",
            description = "Only those by root, admin-key, admin-login, user, key, portal or system.")
    @Nullable
    String actorKind;

    @Option(names = "--via", paramLabel = "ID", description = "Only those on key pages whose link this actor made.")
    @Nullable
    String via;

    @Mixin
    PeriodOptions period;

    ApiRequest call(ClientOptions client) {
        return period.on(client.inSpace("GET", "events"))
                .filter("key", key == null ? null : KeyArgument.notASecret(client, key))
                .filter("owner", owner)
                .filter("type", type)
                .filter("actor", actor)
                .filter("actorKind", actorKind)
                .filter("via", via);
    }
}
