package dev.keyward.api.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.dashboard.view.KeyForm;
import dev.keyward.api.dashboard.view.KeyQuery;
import dev.keyward.api.dashboard.view.KeyView;
import dev.keyward.api.dashboard.view.Links;
import dev.keyward.api.dashboard.view.Listing;
import dev.keyward.api.dashboard.view.OwnerView;
import dev.keyward.api.dashboard.view.Words;
import dev.keyward.api.routing.Lane;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.spaces.Space;
import java.util.List;

/** Owners. A name goes in the query, since a browser would rewrite a path that holds the owner {@code ..}. */
final class OwnerScreens {
    private static final String OWNER = "/spaces/{space}/owner";

    private OwnerScreens() {}

    static List<Screen<AdminVisit>> screens() {
        return List.of(
                Screen.get("/spaces/{space}/owners", OwnerScreens::list),
                Screen.get(OWNER, OwnerScreens::one),
                Screen.post(OWNER + "/switch", Lane.WRITE, OwnerScreens::toggle),
                Screen.post(OWNER + "/edit", Lane.WRITE, OwnerScreens::edit),
                Screen.post(OWNER + "/portal-link", Lane.WRITE, OwnerScreens::portalLink),
                Screen.post(OWNER + "/revoke-keys", Lane.REVOKE, OwnerScreens::revokeKeys));
    }

    private static Response list(AdminVisit visit) throws InterruptedException {
        String cursor = visit.parameter("cursor");
        Listing<OwnerView> owners = visit.inSpace("GET", "owners")
                .search(visit::call, cursor)
                .listing(item -> Json.read(item, OwnerView.class), Links.owners(visit.space()), !cursor.isEmpty());
        return Response.page("owners", visit.frame("Owners", "Owners"))
                .with("space", visit.space())
                .with("owners", owners);
    }

    private static Response one(AdminVisit visit) throws InterruptedException {
        ApiCall.Answer answer = visit.call(owner(visit, "GET"));
        OwnerView owner = answer.as(OwnerView.class);
        Space file = visit.file();
        Listing<KeyView> keys = KeyScreens.find(visit, new KeyQuery(visit.space(), "", owner.owner(), ""));
        return Response.page("owner", visit.frame(owner.owner(), "Owners"))
                .with("owner", owner)
                .with("version", answer.version())
                .with("file", file)
                .with("keys", keys)
                .with("mayAudit", visit.may(AdminRight.AUDIT))
                .with("form", visit.may(AdminRight.WRITE) ? KeyForm.forNew(file) : null);
    }

    private static Response toggle(AdminVisit visit) throws InterruptedException {
        boolean enabled = visit.form().text("enabled").equals("true");
        ApiCall call = owner(visit, "PATCH")
                .json(Json.object().put("enabled", enabled))
                .once(visit.form());
        return Response.done(
                enabled ? "API access is on." : "API access is off.",
                visit.call(call).body());
    }

    private static Response edit(AdminVisit visit) throws InterruptedException {
        ApiCall.Answer current = visit.call(owner(visit, "GET"));
        JsonNode patch =
                SettingsForm.patch(visit.form(), current.as(OwnerView.class).fields(), current.body(), "deniedScopes");
        return Response.done(
                "Changes saved.",
                visit.call(owner(visit, "PATCH")
                                .json(patch)
                                .ifMatch(visit.form().text("version")))
                        .body());
    }

    private static Response portalLink(AdminVisit visit) throws InterruptedException {
        JsonNode link = visit.call(owner(visit, "POST").under("portal-link")).body();
        return Response.fragment("link").with("url", link.path("url").asText());
    }

    private static Response revokeKeys(AdminVisit visit) throws InterruptedException {
        JsonNode answer = visit.call(owner(visit, "POST")
                        .under("revoke-keys")
                        .query("reason", visit.form().text("reason"))
                        .once(visit.form()))
                .body();
        return Response.done(Words.count(answer.path("revoked").asLong(), "key") + " revoked", answer)
                .with("important", true);
    }

    private static ApiCall owner(AdminVisit visit, String method) {
        return visit.inSpace(method, "owners", visit.parameter("name"));
    }
}
