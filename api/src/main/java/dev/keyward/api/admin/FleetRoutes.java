package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.ForgottenVerifier;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.VerifierAnswer;
import java.util.List;

/** The verifiers. */
public final class FleetRoutes {

    private final Operations operations;

    public FleetRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", "/v1/verifiers", AdminRight.READ, this::list).paged(),
                Route.admin("DELETE", "/v1/verifiers/{id}", AdminRight.EVERYTHING, this::forget));
    }

    private Page<VerifierAnswer> list(Request<Admin> request) throws InterruptedException {
        return operations.fleet().list(request.call(), request.paging());
    }

    private Confirmed<ForgottenVerifier> forget(Request<Admin> request) throws InterruptedException {
        return operations.fleet().forget(request.call(), request.path("id"));
    }
}
