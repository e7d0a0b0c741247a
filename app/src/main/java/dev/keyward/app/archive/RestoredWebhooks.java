package dev.keyward.app.archive;

import dev.keyward.api.access.Sealer;
import dev.keyward.cli.terminal.SecretFiles;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.webhooks.Webhook;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Tells which restored webhooks need a new secret under the sealing keys that the environment gives. */
final class RestoredWebhooks {
    private static final String KEY = "KEYWARD_SEALING_KEY";

    private final List<Sealer> sealers;

    RestoredWebhooks(Map<String, String> environment) {
        this.sealers = Stream.of(KEY, KEY + "_PREVIOUS")
                .flatMap(name -> SecretFiles.valueOf(environment, name).stream())
                .map(key -> new Sealer(Secret.of(key)))
                .toList();
    }

    List<String> warnings(List<Webhook> webhooks) {
        String problem = sealers.isEmpty()
                ? "needs a new secret, unless the api nodes keep the old " + KEY
                : "needs a new secret, since another " + KEY + " sealed it";
        return webhooks.stream()
                .filter(webhook -> sealers.stream()
                        .noneMatch(sealer -> sealer.open(
                                        webhook.sealedSecret(), Webhook.sealingContext(webhook.space(), webhook.id()))
                                .isPresent()))
                .map(webhook -> "Webhook %s %s: keyward webhooks rotate %s --space %s"
                        .formatted(webhook.id(), problem, webhook.id(), webhook.space()))
                .toList();
    }
}
