package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.RegistryList;
import dev.keyward.schemas.answers.UpgradeStatus;
import java.util.List;

/** The installation's format level, and each registry's. */
public final class UpgradeRoutes {
    private static final String PATH = "/v1/upgrade";

    private final Operations operations;

    public UpgradeRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", PATH, AdminRight.READ, this::get),
                Route.admin("GET", "/v1/registries", AdminRight.READ, this::registries)
                        .in(Lane.CONFIGURE),
                Route.admin("POST", PATH, AdminRight.EVERYTHING, this::finish).in(Lane.CONFIGURE));
    }

    private UpgradeStatus get(Request<Admin> request) throws InterruptedException {
        return operations.upgrade().status(request.call());
    }

    private RegistryList registries(Request<Admin> request) throws InterruptedException {
        return operations.upgrade().registries(request.call());
    }

    private Confirmed<UpgradeStatus> finish(Request<Admin> request) throws InterruptedException {
        request.requireNoFields();
        return operations.upgrade().finish(request.call());
    }
}
