package dev.keyward.webhooks;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.webhooks.Webhook;
import dev.keyward.webhooks.http.SigningSecret;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Opens webhooks' secrets with this node's sealing keys. Each function takes what is sealed, and its context.
 *
 * @param resealer gives it under the current key, if it is under the previous one
 */
public record SealedSecrets(
        BiFunction<String, List<String>, Optional<byte[]>> opener,
        BiFunction<String, List<String>, Optional<String>> resealer) {

    /** The secrets that sign now, the newest first. None if that one does not open. */
    List<SigningSecret> signing(Webhook webhook, Instant now) {
        Optional<byte[]> newest = opener.apply(webhook.sealedSecret(), context(webhook));
        Optional<byte[]> previous = inGrace(webhook, now).flatMap(old -> opener.apply(old, context(webhook)));
        return newest.isEmpty()
                ? List.of()
                : Stream.concat(newest.stream(), previous.stream())
                        .map(SigningSecret::new)
                        .toList();
    }

    /** What puts the webhook under the current key; empty if it needs no previous key. */
    Optional<Action> resealing(Webhook webhook, Instant now) {
        Optional<String> newest = resealer.apply(webhook.sealedSecret(), context(webhook));
        Optional<String> previous = inGrace(webhook, now).flatMap(old -> resealer.apply(old, context(webhook)));
        return newest.isEmpty() && previous.isEmpty()
                ? Optional.empty()
                : Optional.of(new Action.ResealWebhook(
                        webhook.id(),
                        webhook.sealedSecret(),
                        newest.orElse(webhook.sealedSecret()),
                        previous.or(() -> inGrace(webhook, now)).orElse(null)));
    }

    private static Optional<String> inGrace(Webhook webhook, Instant now) {
        Instant endsAt = webhook.graceEndsAt();
        return endsAt != null && now.isBefore(endsAt)
                ? Optional.ofNullable(webhook.sealedPreviousSecret())
                : Optional.empty();
    }

    private static List<String> context(Webhook webhook) {
        return Webhook.sealingContext(webhook.space(), webhook.id());
    }
}
