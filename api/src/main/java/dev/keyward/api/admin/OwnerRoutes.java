package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.PortalLink;
import dev.keyward.schemas.answers.RevokedKeys;
import dev.keyward.schemas.requests.OwnerFilter;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.SettingsPatch;
import java.util.List;

/** Owners, and links to their key pages. */
public final class OwnerRoutes {
    private static final String OWNERS = SpaceRoutes.SPACE + "/owners";
    private static final String OWNER = OWNERS + "/{owner}";

    private final Operations operations;
    private final PublicUrls urls;

    public OwnerRoutes(Operations operations, PublicUrls urls) {
        this.operations = operations;
        this.urls = urls;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", OWNERS, AdminRight.READ, this::list).paged().taking(OwnerFilter.PARAMETERS),
                Route.admin("GET", OWNER, AdminRight.READ, this::get),
                Route.admin("PATCH", OWNER, AdminRight.WRITE, this::update),
                Route.admin("POST", OWNER + "/revoke-keys", AdminRight.WRITE, this::revokeKeys)
                        .taking("reason")
                        .in(Lane.REVOKE),
                Route.admin("POST", OWNER + "/portal-link", AdminRight.WRITE, this::portalLink));
    }

    private Page<OwnerAnswer> list(Request<Admin> request) throws InterruptedException {
        return operations
                .owners()
                .list(request.call(), request.path("space"), OwnerFilter.read(request.query()), request.paging());
    }

    private OwnerAnswer get(Request<Admin> request) throws InterruptedException {
        return operations.owners().get(request.call(), request.path("space"), request.path("owner"));
    }

    private Confirmed<OwnerAnswer> update(Request<Admin> request) throws InterruptedException {
        return operations
                .owners()
                .update(
                        request.call(),
                        spaceToWrite(request),
                        request.path("owner"),
                        new SettingsPatch(request.json()));
    }

    private Confirmed<RevokedKeys> revokeKeys(Request<Admin> request) throws InterruptedException {
        String space = spaceToWrite(request);
        request.requireNoFields();
        return operations
                .owners()
                .revokeKeys(request.call(), space, request.path("owner"), Revocation.read(request.query()));
    }

    private Confirmed<PortalLink> portalLink(Request<Admin> request) throws InterruptedException {
        String space = spaceToWrite(request);
        request.requireNoFields();
        return operations
                .owners()
                .portalLink(request.call(), space, request.path("owner"), urls.admin(request::header));
    }

    private String spaceToWrite(Request<Admin> request) throws InterruptedException {
        return operations.lookups().spaceToWrite(request.path("space")).id();
    }
}
