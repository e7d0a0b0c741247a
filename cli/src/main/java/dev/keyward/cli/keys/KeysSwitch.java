package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.requests.SettingsPatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code keys enable} and {@code keys disable}. */
abstract class KeysSwitch implements Runnable {
    @Command(name = "enable", description = "Let a disabled key work again.")
    static final class Enable extends KeysSwitch {
        Enable() {
            super(true);
        }
    }

    @Command(name = "disable", description = "Stop a key until it is enabled again.")
    static final class Disable extends KeysSwitch {
        Disable() {
            super(false);
        }
    }

    private final boolean enabled;

    @Mixin
    KeyArgument key;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    KeysSwitch(boolean enabled) {
        this.enabled = enabled;
    }

    @Override
    public void run() {
        ApiRequest call = key.call(client, "PATCH").json(SettingsPatch.empty().with(KeyField.ENABLED, enabled));
        ApiResponse changed = write.send(client, ifMatch.on(client, call));
        client.output()
                .result(changed, key.id() + " is " + changed.as(KeyAnswer.class).status() + ".");
    }
}
