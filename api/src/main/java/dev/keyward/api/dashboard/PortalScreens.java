package dev.keyward.api.dashboard;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.dashboard.view.Issued;
import dev.keyward.api.dashboard.view.KeyForm;
import dev.keyward.api.dashboard.view.KeyView;
import dev.keyward.api.dashboard.view.Listing;
import dev.keyward.api.operations.Lookups;
import dev.keyward.api.routing.Lane;
import dev.keyward.registry.readmodel.OwnerQueries;
import dev.keyward.schemas.spaces.Space;
import java.util.List;

/** The end user's key page. */
final class PortalScreens {
    private static final String KEYS = "/portal/keys";

    private final Lookups reads;

    PortalScreens(Lookups reads) {
        this.reads = reads;
    }

    List<Screen<UserVisit>> screens() {
        return List.of(
                Screen.get("/portal", Lane.SELF_SERVICE, this::list),
                Screen.post(KEYS, Lane.SELF_SERVICE, PortalScreens::create),
                Screen.post(KEYS + "/{id}/rotate", Lane.SELF_SERVICE, PortalScreens::rotate),
                Screen.post(KEYS + "/{id}/revoke", Lane.SELF_SERVICE, PortalScreens::revoke));
    }

    private Response list(UserVisit visit) throws InterruptedException {
        Space space = visit.user().space();
        String cursor = visit.parameter("cursor");
        Listing<KeyView> keys =
                visit.ownKeys("GET").search(visit::call, cursor).listing(KeyView::of, "/portal", !cursor.isEmpty());
        OwnerQueries.Holding holding = reads.model().owners().named(visit.user().chain());
        String api = requireNonNullElse(space.name(), space.id());
        return Response.page("portal", visit.frame("API keys · " + api))
                .with("api", api)
                .with("owner", visit.user().owner())
                .with(
                        "enabled",
                        holding.owner().settings().enabledOr(space.owners().enabledByDefault()))
                .with("liveKeys", holding.liveKeys())
                .with("cap", space.keys().maxPerOwner())
                .with("keys", keys)
                .with("form", KeyForm.forEndUser(space));
    }

    private static Response create(UserVisit visit) throws InterruptedException {
        JsonNode body = SettingsForm.creation(visit.form(), "name", "description", "expiresAt", "allowedIps");
        return secret(visit, "Key created", visit.ownKeys("POST").json(body));
    }

    private static Response rotate(UserVisit visit) throws InterruptedException {
        return secret(
                visit,
                "Key rotated",
                visit.ownKeys("POST", visit.path("id"), "rotate").json(SettingsForm.rotation(visit.form())));
    }

    private static Response revoke(UserVisit visit) throws InterruptedException {
        return Response.done(
                "Key revoked.",
                visit.call(visit.ownKeys("DELETE", visit.path("id"))).body());
    }

    /** An end user calls the space's API, not Keyward, so they are shown the header that it takes. */
    private static Response secret(UserVisit visit, String title, ApiCall call) throws InterruptedException {
        Space space = visit.user().space();
        JsonNode answer = visit.call(call.once(visit.form())).body();
        String secret = answer.path(space.selfService().secretField()).asText();
        String header =
                space.gateway().credentials().contains(Space.Gateway.BEARER) ? "Authorization: Bearer " : "X-API-Key: ";
        return Response.outcome("secret")
                .with("title", title)
                .with("issued", Issued.of(answer, secret, "Send it with each request", header + secret));
    }
}
