package dev.keyward.cli.owners;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.cli.output.Output;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.requests.SettingsPatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code owners enable} and {@code owners disable}. */
abstract class OwnersSwitch implements Runnable {
    @Command(name = "enable", description = "Switch an owner on, so that its keys work.")
    static final class Enable extends OwnersSwitch {
        Enable() {
            super(true);
        }
    }

    @Command(name = "disable", description = "Stop all of an owner's keys until it is enabled again.")
    static final class Disable extends OwnersSwitch {
        Disable() {
            super(false);
        }
    }

    private final boolean enabled;

    @Mixin
    OwnerArgument owner;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    OwnersSwitch(boolean enabled) {
        this.enabled = enabled;
    }

    @Override
    public void run() {
        ApiRequest call = owner.call(client, "PATCH").json(SettingsPatch.empty().with(OwnerField.ENABLED, enabled));
        ApiResponse changed = write.send(client, ifMatch.on(client, call));
        // Any text names an owner, so the count is what shows a typing mistake.
        String keys = Output.count(changed.as(OwnerAnswer.class).liveKeys(), "live key");
        client.output()
                .result(changed, "%s is switched %s, with %s.".formatted(owner.name, enabled ? "on" : "off", keys));
    }
}
