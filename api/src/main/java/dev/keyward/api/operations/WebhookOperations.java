package dev.keyward.api.operations;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.calls.Call;
import dev.keyward.registry.readmodel.InMemoryPaging;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.WebhookInput;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import dev.keyward.schemas.webhooks.Webhook;
import dev.keyward.schemas.webhooks.WebhookAnswer;
import dev.keyward.schemas.webhooks.WebhookSettings;
import dev.keyward.webhooks.Deliveries;
import dev.keyward.webhooks.http.SigningSecret;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an administrator can do with webhooks. A webhook reads the history, so it takes {@code audit} too. */
public final class WebhookOperations {
    private final Lookups reads;
    private final WritePath writes;
    private final Sealer sealer;
    private final Deliveries deliveries;

    WebhookOperations(Lookups reads, WritePath writes, Sealer sealer, Deliveries deliveries) {
        this.reads = reads;
        this.writes = writes;
        this.sealer = sealer;
        this.deliveries = deliveries;
    }

    public Confirmed<WebhookAnswer> create(Call<Admin> call, String space, JsonNode body) throws InterruptedException {
        requireRights(call, space);
        var unused = reads.spaceToWrite(space);
        reads.model().requireCaughtUp();
        String id = Webhook.randomId();
        SigningSecret secret = SigningSecret.random();
        WebhookSettings settings = WebhookInput.settings(body);
        deliveries.requireCallable(settings.url());
        deliveries.requireReady();
        return write(
                call,
                space,
                secret,
                () -> new Action.CreateWebhook(
                        id,
                        settings,
                        seal(secret, space, id),
                        reads.model().outbox().end(space)));
    }

    public Page<WebhookAnswer> list(Call<Admin> call, String space, PageRequest paging) throws InterruptedException {
        requireRights(call, space);
        var unused = reads.space(call, space);
        List<WebhookAnswer> all = new ArrayList<>();
        for (Webhook webhook : reads.model().ledger().webhooks(space)) {
            all.add(withState(webhook));
        }
        return InMemoryPaging.page(all, WebhookAnswer::id, paging);
    }

    public WebhookAnswer get(Call<Admin> call, String space, String id) throws InterruptedException {
        Webhook webhook = find(call, space, id);
        call.notes().tag(webhook.version());
        return withState(webhook);
    }

    public Page<DeliveryAttempt> deliveries(Call<Admin> call, String space, String id, PageRequest paging)
            throws InterruptedException {
        // Newest first, so a page's place is counted back from the end of time.
        return InMemoryPaging.page(
                deliveries.attempts(find(call, space, id)).stream()
                        .sorted(Comparator.comparing(WebhookOperations::place))
                        .toList(),
                WebhookOperations::place,
                paging);
    }

    public DeliveryAttempt test(Call<Admin> call, String space, String id) throws InterruptedException {
        return deliveries.test(find(call, space, id));
    }

    public Confirmed<WebhookAnswer> update(Call<Admin> call, String space, String id, JsonNode body)
            throws InterruptedException {
        requireWritable(call, space, id);
        return write(call, space, null, () -> {
            ObjectNode patch = WebhookInput.patch(body);
            if (patch.has("url")) {
                deliveries.requireCallable(patch.path("url").asText());
            }
            return new Action.UpdateWebhook(id, patch, null, call.ifMatch().version());
        });
    }

    public Confirmed<WebhookAnswer> rotate(Call<Admin> call, String space, String id) throws InterruptedException {
        requireWritable(call, space, id);
        SigningSecret secret = SigningSecret.random();
        return write(
                call,
                space,
                secret,
                () -> new Action.RotateWebhook(
                        id, seal(secret, space, id), call.ifMatch().version()));
    }

    public Confirmed<WebhookAnswer> replay(Call<Admin> call, String space, String id, JsonNode body)
            throws InterruptedException {
        requireWritable(call, space, id);
        return write(
                call,
                space,
                null,
                () -> new Action.ReplayWebhook(
                        id,
                        WebhookInput.replayFrom(body, Instant.now()),
                        call.ifMatch().version()));
    }

    public Confirmed<WebhookAnswer.Deleted> delete(Call<Admin> call, String space, String id)
            throws InterruptedException {
        requireWritable(call, space, id);
        return writes.write(
                        call,
                        ChainId.ofSpace(space),
                        WritePath.Kept.NOTHING,
                        () -> new Action.DeleteWebhook(id, call.ifMatch().version()))
                .answer(new WebhookAnswer.Deleted(id, true));
    }

    private Confirmed<WebhookAnswer> write(
            Call<Admin> call, String space, @Nullable SigningSecret secret, Supplier<Action> action)
            throws InterruptedException {
        WritePath.Written written = writes.write(
                call,
                ChainId.ofSpace(space),
                new WritePath.Kept(secret == null ? null : secret.reveal(), null),
                action);
        Webhook webhook = written.result(Result.WebhookResult.class).webhook();
        call.notes().tag(webhook.version());
        return written.answer(
                WebhookAnswer.of(webhook, written.time(), null, written.kept().secret()));
    }

    private WebhookAnswer withState(Webhook webhook) throws InterruptedException {
        return WebhookAnswer.of(webhook, Instant.now(), deliveries.state(webhook), null);
    }

    private Webhook find(Call<Admin> call, String space, String id) throws InterruptedException {
        requireRights(call, space);
        var unused = reads.space(call, space);
        Webhook webhook = reads.model().ledger().webhook(space, id);
        if (webhook == null) {
            throw Refusal.noSuchWebhook().exception();
        }
        return webhook;
    }

    /** The registry says whether the webhook exists, since a deletion may be repeated. A wrong id must not raise the format level. */
    private void requireWritable(Call<Admin> call, String space, String id) throws InterruptedException {
        requireRights(call, space);
        var unused = reads.spaceToWrite(space);
        if (reads.model().ledger().webhook(space, id) == null) {
            reads.model().requireCaughtUp();
            if (!Webhook.isId(id) || !reads.model().ledger().hasHadWebhooks(space)) {
                throw Refusal.noSuchWebhook().exception();
            }
        }
    }

    private String seal(SigningSecret secret, String space, String id) {
        return sealer.seal(secret.key(), Webhook.sealingContext(space, id));
    }

    private static String place(DeliveryAttempt attempt) {
        return (Long.MAX_VALUE - attempt.time().toEpochMilli()) + attempt.eventId();
    }

    private static void requireRights(Call<Admin> call, String space) {
        call.caller().require(AdminRight.CONFIGURE, space);
        call.caller().require(AdminRight.AUDIT, space);
    }
}
