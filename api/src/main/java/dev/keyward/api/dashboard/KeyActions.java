package dev.keyward.api.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.dashboard.view.Issued;
import dev.keyward.api.dashboard.view.KeyView;
import dev.keyward.api.routing.Lane;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.spaces.Space;
import io.undertow.util.HeaderMap;
import java.util.List;

/** An administrator's writes to keys. */
final class KeyActions {
    private final PublicUrls addresses;

    KeyActions(PublicUrls addresses) {
        this.addresses = addresses;
    }

    List<Screen<AdminVisit>> screens() {
        return List.of(
                Screen.post(KeyScreens.KEYS, Lane.WRITE, this::create),
                Screen.post(KeyScreens.KEY + "/edit", Lane.WRITE, KeyActions::edit),
                Screen.post(KeyScreens.KEY + "/switch", Lane.WRITE, KeyActions::toggle),
                Screen.post(KeyScreens.KEY + "/rotate", Lane.WRITE, this::rotate),
                Screen.post(KeyScreens.KEY + "/revoke", Lane.REVOKE, KeyActions::revoke));
    }

    private Response create(AdminVisit visit) throws InterruptedException {
        JsonNode body = SettingsForm.creation(
                visit.form(), "owner", "name", "description", "expiresAt", "allowedIps", "limits", "meta");
        return secret(
                visit,
                "Key created",
                visit.call(visit.inSpace("POST", "keys").json(body).once(visit.form()))
                        .body());
    }

    private static Response edit(AdminVisit visit) throws InterruptedException {
        JsonNode current =
                visit.call(visit.inSpace("GET", "keys", visit.path("id"))).body();
        JsonNode patch = SettingsForm.patch(visit.form(), KeyView.of(current).fields(), current, "scopes");
        return Response.done(
                "Changes saved.",
                visit.call(visit.inSpace("PATCH", "keys", visit.path("id"))
                                .json(patch)
                                .ifMatch(visit.form().text("version")))
                        .body());
    }

    private static Response toggle(AdminVisit visit) throws InterruptedException {
        boolean enabled = visit.form().text("enabled").equals("true");
        ApiCall call = visit.inSpace("PATCH", "keys", visit.path("id"))
                .json(Json.object().put("enabled", enabled));
        return Response.done(
                enabled ? "Key enabled." : "Key disabled.",
                visit.call(call.once(visit.form())).body());
    }

    private Response rotate(AdminVisit visit) throws InterruptedException {
        ApiCall call =
                visit.inSpace("POST", "keys", visit.path("id"), "rotate").json(SettingsForm.rotation(visit.form()));
        return secret(visit, "Key rotated", visit.call(call.once(visit.form())).body());
    }

    private static Response revoke(AdminVisit visit) throws InterruptedException {
        // Revoking is safe to repeat as it is, and a repeat asks the fleet again.
        ApiCall call = visit.inSpace("DELETE", "keys", visit.path("id"))
                .query("reason", visit.form().text("reason"));
        return Response.done("Key revoked", visit.call(call).body()).with("important", true);
    }

    private Response secret(AdminVisit visit, String title, JsonNode answer) {
        String secret = answer.path("key").asText();
        return Response.outcome("secret")
                .with("title", title)
                .with("issued", Issued.of(answer, secret, "Try it", curl(visit, KeyView.of(answer), secret)))
                .with("propagation", ApiCall.propagation(answer));
    }

    /** Neither a secret, a space's id nor an address can hold a quote. */
    private String curl(AdminVisit visit, KeyView key, String secret) {
        HeaderMap headers = visit.peer().headers();
        if (key.space().equals(Space.ADMIN)
                && key.scopes().stream().anyMatch(scope -> scope.equals("*") || scope.startsWith("read:"))) {
            return "curl '" + addresses.admin(name -> headers.getFirst(name))
                    + "/v1/spaces' \\\n  -H 'Authorization: Bearer " + secret + "'";
        }
        ObjectNode question = Json.object().put("key", secret);
        if (key.allowedIps() != null) {
            question.put("ip", key.allowedIps().get(0).split("/", 2)[0]);
        }
        return "curl '" + addresses.check(name -> headers.getFirst(name)) + "/v1/spaces/" + key.space()
                + "/verify' \\\n"
                + (addresses.checkToken() ? "  -H \"Keyward-Token: $KEYWARD_CHECK_TOKEN\" \\\n" : "")
                + "  -d '" + question + "'";
    }
}
