package dev.keyward.registry.rules;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.webhooks.Webhook;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rules of the writes to a space's webhooks. */
final class WebhookRules {
    private final Ledger ledger;
    private final ChainId chain;

    WebhookRules(Ledger ledger, ChainId chain) {
        this.ledger = ledger;
        this.chain = chain;
    }

    Decision create(Action.CreateWebhook action) {
        if (chain.owner() != null || ledger.space(chain.space()) == null) {
            return Decision.refuse(Refusal.noSuchSpace(chain.space()));
        } else if (ledger.webhook(chain.space(), action.webhookId()) != null) {
            return Decision.refuse(ErrorCode.CONFLICT, "A webhook with that id exists. Retry.");
        } else if (ledger.webhooks(chain.space()).size() >= Webhook.MAX_PER_SPACE) {
            return Decision.refuse(
                    ErrorCode.CONFLICT,
                    "A space may have at most " + Webhook.MAX_PER_SPACE + " webhooks. Delete one first.");
        }
        return Decision.accept(new Change.WebhookCreated(
                action.webhookId(), action.settings(), action.sealedSecret(), action.startPosition()));
    }

    Decision update(Action.UpdateWebhook action) {
        return with(action, action.ifVersion(), webhook -> {
            SettingsChange change = SettingsChange.of(webhook.settings(), action.patch());
            return change.changes().isEmpty()
                    ? Decision.accept()
                    : Decision.accept(new Change.WebhookUpdated(
                            webhook.id(), change.changes(), change.previous(), action.reason()));
        });
    }

    Decision rotate(Action.RotateWebhook action, Instant now) {
        return with(
                action,
                action.ifVersion(),
                webhook -> Decision.accept(new Change.WebhookRotated(
                        webhook.id(), action.sealedSecret(), now.plus(Webhook.ROTATION_GRACE))));
    }

    Decision replay(Action.ReplayWebhook action) {
        return with(
                action,
                action.ifVersion(),
                webhook -> Decision.accept(new Change.WebhookReplayed(webhook.id(), action.from())));
    }

    Decision reseal(Action.ResealWebhook action) {
        return with(
                action,
                null,
                webhook -> webhook.sealedSecret().equals(action.replaces())
                        ? Decision.accept(new Change.WebhookResealed(
                                webhook.id(), action.sealedSecret(), action.sealedPreviousSecret()))
                        : Decision.accept());
    }

    Decision delete(Action.DeleteWebhook action) {
        return with(action, action.ifVersion(), webhook -> Decision.accept(new Change.WebhookDeleted(webhook.id())));
    }

    private Decision with(Action.OfWebhook action, @Nullable Long ifVersion, Function<Webhook, Decision> rule) {
        Webhook webhook = chain.owner() == null ? ledger.webhook(chain.space(), action.webhookId()) : null;
        if (webhook == null) {
            return Decision.refuse(Refusal.noSuchWebhook());
        }
        return Decide.isStale(ifVersion, webhook.version()) ? Decide.stale("webhook") : rule.apply(webhook);
    }
}
