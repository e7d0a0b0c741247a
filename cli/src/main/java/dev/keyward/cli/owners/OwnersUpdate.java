package dev.keyward.cli.owners;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClearOption;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.requests.SettingsPatch;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "update",
        description = {
            "Change an owner's settings. Those not named stay as they are.",
            "%n  keyward owners update team-7 --denied-scopes 'billing:*' --limits 600/1m"
        })
final class OwnersUpdate implements Runnable {

    @Mixin
    OwnerArgument owner;

    @Option(names = "--plan", paramLabel = "NAME", description = "One of the space's plans.")
    @Nullable
    String plan;

    @Option(names = "--cycle-day", paramLabel = "N", description = "The day on which its months start, from 1 to 31.")
    @Nullable
    Integer cycleDay;

    @Option(names = "--denied-scopes", paramLabel = "A,B", description = "Scopes withheld, whatever its keys hold.")
    @Nullable
    List<String> deniedScopes;

    @Option(
            names = "--opt-in-scopes",
            paramLabel = "A,B",
            description = "The scopes marked optIn that its keys may use.")
    @Nullable
    List<String> optInScopes;

    @Option(
            names = "--limits",
            paramLabel = "RATES",
            converter = FlagValues.RateLimits.class,
            description =
                    "Shared by its keys, in place of its plan's or the space's: 60/1m,5000/month, or none for unlimited.")
    FlagValues.@Nullable LimitList limits;

    @Option(
            names = "--meta",
            paramLabel = "JSON",
            converter = FlagValues.JsonObject.class,
            description = "An object to merge into the one there.")
    @Nullable
    JsonNode meta;

    @Mixin
    ClearOption clear = new ClearOption(
            "Go back to the space's default for",
            List.of(
                    OwnerField.PLAN,
                    OwnerField.CYCLE_DAY,
                    OwnerField.DENIED_SCOPES,
                    OwnerField.OPT_IN_SCOPES,
                    OwnerField.LIMITS,
                    OwnerField.META,
                    OwnerField.ENABLED));

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        SettingsPatch given = SettingsPatch.empty()
                .withGiven(OwnerField.PLAN, plan)
                .withGiven(OwnerField.CYCLE_DAY, cycleDay)
                .withGiven(OwnerField.DENIED_SCOPES, FlagValues.words(deniedScopes))
                .withGiven(OwnerField.OPT_IN_SCOPES, FlagValues.words(optInScopes))
                .withGiven(OwnerField.LIMITS, limits)
                .withGiven(OwnerField.META, meta);
        ApiRequest call = owner.call(client, "PATCH").json(clear.complete(client, given));
        client.output().fields(write.send(client, ifMatch.on(client, call)));
    }
}
