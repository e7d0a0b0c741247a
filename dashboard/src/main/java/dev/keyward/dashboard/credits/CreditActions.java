package dev.keyward.dashboard.credits;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.CreditOperations;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.credits.Balance;
import dev.keyward.schemas.credits.Grant;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.keys.KeyId;
import java.util.List;

/** An administrator's changes to the balance of an owner or a key. */
public final class CreditActions {
    private final Operations operations;

    public CreditActions(Operations operations) {
        this.operations = operations;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.post(
                        "/spaces/{space}/owner/credits",
                        Lane.WRITE,
                        visit -> change(visit, CreditOperations.Holder.owner(visit.space(), visit.parameter("name")))),
                PageRoute.post(
                        "/spaces/{space}/keys/{id}/credits",
                        Lane.WRITE,
                        visit -> change(
                                visit, CreditOperations.Holder.key(visit.space(), new KeyId(visit.path("id"))))));
    }

    private Response change(AdminVisit visit, CreditOperations.Holder holder) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.WRITE);
        Confirmed<Balance> changed;
        if (visit.form().has("remove")) {
            changed = operations.credits().remove(visit.once(call, new Balance(null)), holder);
        } else {
            Grant grant = read(visit.form());
            changed = operations.credits().grant(visit.once(call, grant), holder, grant);
        }
        Long balance = changed.value().balance();
        return Response.done(
                        balance == null
                                ? "Balance removed."
                                : "The balance is " + Formats.count(balance, "credit") + ".",
                        changed.propagation())
                .with("warnings", requireNonNullElse(changed.warnings(), List.of()));
    }

    private static Grant read(PostedForm form) {
        String amount = form.text("amount").strip();
        if (!amount.matches("-?[0-9]{1,18}")) {
            throw Refusal.invalid("amount", "must be a whole number, such as 1000.")
                    .exception();
        }
        return Grant.read(Json.object().put(form.text("how").equals("set") ? "set" : "add", Long.parseLong(amount)));
    }
}
