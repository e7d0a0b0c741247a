package dev.keyward.dashboard.owners;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.CreditOperations;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.forms.SettingsForm;
import dev.keyward.dashboard.forms.SettingsParser;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.dashboard.html.PagedList;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.keys.KeyPages;
import dev.keyward.dashboard.keys.KeySearch;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.answers.PortalLink;
import dev.keyward.schemas.answers.RevokedKeys;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.requests.OwnerFilter;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.List;

/** Owners. A name goes in the query, since a browser would rewrite a path that holds the owner {@code ..}. */
public final class OwnerPages {
    private static final String OWNER = "/spaces/{space}/owner";

    private final Operations operations;
    private final KeyPages keyPages;
    private final PublicUrls addresses;

    public OwnerPages(Operations operations, KeyPages keyPages, PublicUrls addresses) {
        this.operations = operations;
        this.keyPages = keyPages;
        this.addresses = addresses;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.get("/spaces/{space}/owners", this::list),
                PageRoute.get(OWNER, this::one),
                PageRoute.post(OWNER + "/switch", Lane.WRITE, this::toggle),
                PageRoute.post(OWNER + "/edit", Lane.WRITE, this::edit),
                PageRoute.post(OWNER + "/portal-link", Lane.WRITE, this::portalLink),
                PageRoute.post(OWNER + "/revoke-keys", Lane.REVOKE, this::revokeKeys));
    }

    private Response list(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.READ);
        OwnerFilter filter = OwnerFilter.read(visit.query(OwnerFilter.PARAMETERS));
        PagedList<OwnerAnswer> owners = PagedList.search(
                Urls.with(
                        Urls.with(Urls.owners(visit.space()), "q", visit.parameter("q")),
                        "plan",
                        visit.parameter("plan")),
                visit.parameter("cursor"),
                paging -> operations.owners().list(call, visit.space(), filter, paging));
        return Response.page("owners/list", visit.frame("Owners", "Owners"))
                .with("space", visit.space())
                .with("text", visit.parameter("q"))
                .with("owners", owners)
                .with("plans", visit.file().planNames())
                .with("plan", visit.parameter("plan"))
                .with(
                        "total",
                        operations
                                .lookups()
                                .model()
                                .keys()
                                .summary(visit.space(), Instant.now())
                                .owners());
    }

    private Response one(AdminVisit visit) throws InterruptedException {
        OwnerAnswer owner = read(visit);
        String version = visit.versionRead();
        Space file = visit.file();
        PagedList<KeyAnswer> keys = keyPages.find(visit, new KeySearch(visit.space(), "", owner.owner(), ""));
        return Response.page("owners/owner", visit.frame(owner.owner(), "Owners"))
                .with("owner", owner)
                .with("version", version)
                .with("file", file)
                .with("keys", keys)
                .with(
                        "limits",
                        operations.owners().limitsLeft(visit.call(AdminRight.READ), visit.space(), owner.owner()))
                .with(
                        "credits",
                        operations
                                .credits()
                                .get(
                                        visit.call(AdminRight.READ),
                                        CreditOperations.Holder.owner(visit.space(), owner.owner())))
                .with("mayAudit", visit.may(AdminRight.AUDIT))
                .with("form", visit.may(AdminRight.WRITE) ? SettingsForm.forNewKey(file) : null);
    }

    private Response toggle(AdminVisit visit) throws InterruptedException {
        String owner = name(visit);
        boolean enabled = visit.form().text("enabled").equals("true");
        SettingsPatch patch = SettingsPatch.empty().with(OwnerField.ENABLED, enabled);
        Call<Admin> call = visit.once(visit.call(AdminRight.WRITE), patch);
        return Response.done(
                enabled ? "API access is on." : "API access is off.",
                operations.owners().update(call, visit.space(), owner, patch).propagation());
    }

    private Response edit(AdminVisit visit) throws InterruptedException {
        OwnerAnswer current = read(visit);
        Call<Admin> call = visit.call(AdminRight.WRITE).onlyIf(visit.formVersion());
        SettingsPatch patch = PostedForm.bounded(SettingsParser.changes(visit.form(), OwnerField.all(), current));
        return Response.done(
                "Changes saved.",
                operations
                        .owners()
                        .update(call, visit.space(), current.owner(), patch)
                        .propagation());
    }

    private Response portalLink(AdminVisit visit) throws InterruptedException {
        String owner = name(visit);
        Call<Admin> call = visit.call(AdminRight.WRITE);
        PortalLink link = operations
                .owners()
                .portalLink(call, visit.space(), owner, addresses.admin(visit::header))
                .value();
        return Response.fragment("owners/portalLink").with("url", link.url());
    }

    private Response revokeKeys(AdminVisit visit) throws InterruptedException {
        String owner = name(visit);
        Revocation revocation = new Revocation(visit.form().text("reason"));
        Call<Admin> call = visit.once(visit.call(AdminRight.WRITE), revocation);
        Confirmed<RevokedKeys> answer = operations.owners().revokeKeys(call, visit.space(), owner, revocation);
        return Response.done(Formats.count(answer.value().revoked(), "key") + " revoked", answer.propagation())
                .with("important", true);
    }

    private OwnerAnswer read(AdminVisit visit) throws InterruptedException {
        String owner = name(visit);
        return operations.owners().get(visit.call(AdminRight.READ), visit.space(), owner);
    }

    private static String name(AdminVisit visit) {
        String name = visit.parameter("name");
        if (name.isEmpty()) {
            throw new RefusedException(ErrorCode.NOT_FOUND, "The address names no owner. Choose one from the list.");
        }
        return name;
    }
}
