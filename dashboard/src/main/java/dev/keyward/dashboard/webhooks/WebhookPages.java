package dev.keyward.dashboard.webhooks;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.operations.WebhookOperations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.webhooks.DeliveryAttempt;
import dev.keyward.schemas.webhooks.WebhookAnswer;
import java.util.List;
import java.util.stream.Stream;

/** A space's webhooks, with their deliveries. */
public final class WebhookPages {
    private static final String ALL = "/spaces/{space}/webhooks";
    private static final String ONE = ALL + "/{id}";
    private static final PageRequest WHOLE = new PageRequest(PageRequest.MAX_LIMIT, null);

    private final WebhookOperations webhooks;

    public WebhookPages(Operations operations) {
        this.webhooks = operations.webhooks();
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.get(ALL, this::list),
                PageRoute.get(ONE, this::one),
                PageRoute.post(ALL, Lane.WRITE, this::create),
                PageRoute.post(ONE + "/edit", Lane.WRITE, this::edit),
                PageRoute.post(ONE + "/switch", Lane.WRITE, this::toggle),
                PageRoute.post(ONE + "/test", Lane.WEBHOOK_TEST, this::test),
                PageRoute.post(ONE + "/rotate", Lane.WRITE, this::rotate),
                PageRoute.post(ONE + "/replay", Lane.WRITE, this::replay),
                PageRoute.post(ONE + "/delete", Lane.WRITE, this::delete));
    }

    /** How many events wait, in words. */
    public static String pending(WebhookAnswer.State state) {
        int count = state.pendingEvents();
        return count == 0
                ? "None"
                : Formats.count(count, "event") + (count < WebhookAnswer.State.MAX_COUNTED ? "" : " or more");
    }

    private Response list(AdminVisit visit) throws InterruptedException {
        List<WebhookAnswer> all =
                webhooks.list(call(visit), visit.space(), WHOLE).items();
        return Response.page("webhooks/list", visit.frame("Webhooks", "Webhooks"))
                .with("space", visit.space())
                .with("webhooks", all);
    }

    private Response one(AdminVisit visit) throws InterruptedException {
        WebhookAnswer webhook = webhooks.get(call(visit), visit.space(), visit.path("id"));
        List<DeliveryAttempt> attempts = webhooks.deliveries(call(visit), visit.space(), webhook.id(), WHOLE)
                .items();
        return Response.page("webhooks/webhook", visit.frame("Webhook", "Webhooks"))
                .with("webhook", webhook)
                .with("version", visit.versionRead())
                .with("attempts", attempts);
    }

    private Response create(AdminVisit visit) throws InterruptedException {
        ObjectNode settings = settings(visit.form());
        return secret("Webhook created", webhooks.create(visit.once(call(visit), settings), visit.space(), settings));
    }

    private Response edit(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = call(visit).onlyIf(visit.formVersion());
        return Response.done(
                "Changes saved.",
                webhooks.update(call, visit.space(), visit.path("id"), settings(visit.form()))
                        .propagation());
    }

    private Response toggle(AdminVisit visit) throws InterruptedException {
        boolean enabled = visit.form().text("enabled").equals("true");
        ObjectNode patch = Json.object().put("enabled", enabled);
        return Response.done(
                enabled ? "The webhook is on." : "The webhook is off.",
                webhooks.update(visit.once(call(visit), patch), visit.space(), visit.path("id"), patch)
                        .propagation());
    }

    private Response test(AdminVisit visit) throws InterruptedException {
        return Response.outcome("webhooks/test")
                .with("attempt", webhooks.test(call(visit), visit.space(), visit.path("id")));
    }

    private Response rotate(AdminVisit visit) throws InterruptedException {
        return secret(
                "Secret rotated", webhooks.rotate(visit.once(call(visit), "rotate"), visit.space(), visit.path("id")));
    }

    private Response replay(AdminVisit visit) throws InterruptedException {
        ObjectNode body = Json.object().put("from", visit.form().text("from").strip());
        return Response.done(
                "The events are being sent again.",
                webhooks.replay(visit.once(call(visit), body), visit.space(), visit.path("id"), body)
                        .propagation());
    }

    private Response delete(AdminVisit visit) throws InterruptedException {
        var unused = webhooks.delete(visit.once(call(visit), "delete"), visit.space(), visit.path("id"));
        return Response.goTo(Urls.webhooks(visit.space()));
    }

    private static Response secret(String title, Confirmed<WebhookAnswer> written) {
        return Response.outcome("webhooks/secret")
                .with("title", title)
                .with("webhook", written.value())
                .with("warnings", requireNonNullElse(written.warnings(), List.of()));
    }

    private static ObjectNode settings(PostedForm form) {
        List<String> types = Stream.of(EventType.values())
                .map(EventType::shortName)
                .filter(type -> form.has("type." + type))
                .toList();
        String description = form.text("description");
        ObjectNode settings = Json.object()
                .put("url", form.text("url").strip())
                .put("description", description.isEmpty() ? null : description);
        settings.set("types", Json.tree(types.isEmpty() ? null : types));
        return settings;
    }

    private static Call<Admin> call(AdminVisit visit) {
        return visit.call(AdminRight.CONFIGURE);
    }
}
