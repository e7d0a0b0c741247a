package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.requests.SettingsPatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code keys enable} and {@code keys disable}. */
abstract class KeysSwitch implements Runnable {
    @Command(name = "enable", description = "Let a disabled key work again.")
    static final class Enable extends KeysSwitch {
        @Mixin
        KeyArgument key;

        Enable() {
            super(true);
        }

        @Override
        public void run() {
            switchOne(KeyArgument.notASecret(client, key.id()));
        }
    }

    @Command(
            name = "disable",
            description = {
                "Stop a key, or all that filters match, until it is enabled again.",
                "%n  keyward keys disable --idle-since 90d --dry-run"
            })
    static final class Disable extends KeysSwitch {
        @Mixin
        KeySelection keys;

        Disable() {
            super(false);
        }

        @Override
        public void run() {
            String id = keys.id(client);
            if (id == null) {
                keys.changeAll(client, "Disable", key -> key.enabled() && !key.is(KeyStatus.REVOKED), this::call);
            } else {
                switchOne(id);
            }
        }
    }

    private final boolean enabled;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    KeysSwitch(boolean enabled) {
        this.enabled = enabled;
    }

    final void switchOne(String id) {
        ApiResponse changed = write.send(client, ifMatch.on(client, call(id)));
        client.output()
                .result(changed, id + " is " + changed.as(KeyAnswer.class).status() + ".");
    }

    final ApiRequest call(String id) {
        return client.inSpace("PATCH", "keys", id).json(SettingsPatch.empty().with(KeyField.ENABLED, enabled));
    }
}
