package dev.keyward.cli.keys;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.IfMatchOption;
import dev.keyward.cli.options.WriteOptions;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.keys.KeyStatus;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "revoke",
        description = {
            "Revoke a key, or all that filters match, for good.",
            "%n  keyward keys revoke --owner ada --search staging --dry-run"
        })
final class KeysRevoke implements Runnable {
    @Mixin
    KeySelection keys;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the history.")
    @Nullable
    String reason;

    @Mixin
    IfMatchOption ifMatch;

    @Mixin
    WriteOptions write;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        String id = keys.id(client);
        if (id == null) {
            keys.changeAll(client, "Revoke", key -> !key.is(KeyStatus.REVOKED), this::call);
            return;
        }
        ApiResponse answer = write.send(client, ifMatch.on(client, call(id)));
        KeyAnswer revoked = answer.as(KeyAnswer.class);
        client.output().result(answer, "Revoked %s (%s, of %s).".formatted(id, revoked.name(), revoked.owner()));
    }

    private ApiRequest call(String id) {
        return client.inSpace("DELETE", "keys", id).query("reason", reason);
    }
}
