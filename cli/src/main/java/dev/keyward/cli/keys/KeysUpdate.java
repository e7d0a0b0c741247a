package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClearOption;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "update",
        description = {
            "Change a key's settings. Those not named stay as they are.",
            "%n  keyward keys update ID --scopes builds:read,builds:write --clear expires-at"
        })
final class KeysUpdate implements Runnable {
    /** The kinds of setting that a key can be without. */
    private static final Set<FieldKind> CLEARABLE =
            EnumSet.of(FieldKind.TEXT, FieldKind.EXPIRY, FieldKind.META, FieldKind.LIMITS, FieldKind.ADDRESSES);

    @Mixin
    KeyArgument key;

    @Option(names = "--name", paramLabel = "NAME", description = "What its owner calls it.")
    @Nullable
    String name;

    @Mixin
    KeySettingsOptions settings;

    @Mixin
    ClearOption clear = new ClearOption(
            "Unset",
            KeyField.all().stream()
                    .filter(field -> CLEARABLE.contains(field.kind()))
                    .toList());

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        ApiRequest call = key.call(client, "PATCH")
                .json(clear.complete(client, settings.patch(client).withGiven(KeyField.NAME, name)));
        client.output().fields(write.send(client, ifMatch.on(client, call)));
    }
}
