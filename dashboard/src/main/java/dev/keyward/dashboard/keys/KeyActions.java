package dev.keyward.dashboard.keys;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.forms.SettingsParser;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.answers.RotatedKey;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.NewKey;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An administrator's writes to keys. */
public final class KeyActions {
    private final Operations operations;
    private final PublicUrls addresses;

    public KeyActions(Operations operations, PublicUrls addresses) {
        this.operations = operations;
        this.addresses = addresses;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.post(KeyPages.KEYS, Lane.WRITE, this::create),
                PageRoute.post(KeyPages.KEY + "/edit", Lane.WRITE, this::edit),
                PageRoute.post(KeyPages.KEY + "/switch", Lane.WRITE, this::toggle),
                PageRoute.post(KeyPages.KEY + "/rotate", Lane.WRITE, this::rotate),
                PageRoute.post(KeyPages.KEY + "/revoke", Lane.REVOKE, this::revoke),
                PageRoute.post(KeyPages.KEYS + "/revoke", Lane.REVOKE, new SelectedKeys(operations)::revoke));
    }

    private Response create(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.WRITE);
        String owner = visit.form().text("owner");
        NewKey asked =
                PostedForm.bounded(new NewKey(owner, SettingsParser.newKey(visit.form(), KeyField.ofAdminsNewKey())));
        if (owner.isEmpty()) {
            throw Refusal.invalid("owner", "is required.").exception();
        }
        Confirmed<IssuedKey> created = operations.keys().create(visit.once(call, asked), visit.space(), asked);
        return secret(visit, "Key created", created.value(), null, created.propagation())
                .with("warnings", created.allWarnings());
    }

    private Response edit(AdminVisit visit) throws InterruptedException {
        KeyAnswer current = operations.keys().get(visit.call(AdminRight.READ), visit.space(), id(visit));
        Call<Admin> call = visit.call(AdminRight.WRITE).onlyIf(visit.formVersion());
        SettingsPatch patch = PostedForm.bounded(SettingsParser.changes(visit.form(), KeyField.stored(), current));
        Confirmed<KeyAnswer> saved = operations.keys().update(call, visit.space(), id(visit), patch);
        return Response.done("Changes saved.", saved.propagation()).with("warnings", saved.allWarnings());
    }

    private Response toggle(AdminVisit visit) throws InterruptedException {
        boolean enabled = visit.form().text("enabled").equals("true");
        SettingsPatch patch = SettingsPatch.empty().with(KeyField.ENABLED, enabled);
        Call<Admin> call = visit.once(visit.call(AdminRight.WRITE), patch);
        return Response.done(
                enabled ? "Key enabled." : "Key disabled.",
                operations.keys().update(call, visit.space(), id(visit), patch).propagation());
    }

    private Response rotate(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.WRITE);
        Rotation rotation = SettingsParser.rotation(visit.form());
        Confirmed<RotatedKey> rotated =
                operations.keys().rotate(visit.once(call, rotation), visit.space(), id(visit), rotation);
        return secret(
                visit, "Key rotated", rotated.value().issued(), rotated.value().graceEndsAt(), rotated.propagation());
    }

    private Response revoke(AdminVisit visit) throws InterruptedException {
        // Revoking is safe to repeat as it is, and a repeat asks the fleet again.
        Confirmed<KeyAnswer> revoked = operations
                .keys()
                .revoke(
                        visit.call(AdminRight.WRITE),
                        visit.space(),
                        id(visit),
                        new Revocation(visit.form().text("reason")));
        return Response.done("Key revoked", revoked.propagation()).with("important", true);
    }

    private static KeyId id(AdminVisit visit) {
        return new KeyId(visit.path("id"));
    }

    private Response secret(
            AdminVisit visit, String title, IssuedKey issued, @Nullable Instant graceEndsAt, Propagation propagation) {
        return new NewSecret(issued, graceEndsAt, "Try it", curl(visit, issued.key(), issued.secret()))
                .shown(title)
                .with("propagation", propagation);
    }

    /** Neither a secret, a space's id nor an address can hold a quote. */
    private String curl(AdminVisit visit, KeyAnswer key, String secret) {

        if (key.space().equals(Space.ADMIN)
                && key.scopes().stream().anyMatch(scope -> scope.equals("*") || scope.startsWith("read:"))) {
            return "curl '" + addresses.admin(visit::header) + "/v1/spaces' \\\n  -H 'Authorization: Bearer " + secret
                    + "'";
        }
        ObjectNode question = Json.object().put("key", secret);
        if (key.allowedIps() != null) {
            question.put("ip", key.allowedIps().get(0).split("/", 2)[0]);
        }
        return "curl '" + addresses.check(visit::header) + "/v1/spaces/" + key.space()
                + "/verify' \\\n"
                + (addresses.checkToken() ? "  -H \"Keyward-Token: $KEYWARD_CHECK_TOKEN\" \\\n" : "")
                + "  -d '" + question + "'";
    }
}
