package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.operations.SpaceOperations;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.SummaryAnswer;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.tokens.SigningKeyIds;
import java.util.List;

/** Space files. */
public final class SpaceRoutes {
    static final String SPACE = "/v1/spaces/{space}";

    private final Operations operations;

    public SpaceRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", "/v1/spaces", AdminRight.READ, this::list).paged(),
                Route.admin("GET", SPACE, AdminRight.READ_OR_CONFIGURE, this::get),
                Route.admin("GET", SPACE + "/summary", AdminRight.READ, this::summary),
                Route.admin("PUT", SPACE, AdminRight.CONFIGURE, this::put)
                        .withBodyOf(SpaceOperations.MAX_FILE_BYTES)
                        .in(Lane.CONFIGURE),
                Route.admin("POST", SPACE + "/oauth/rotate", AdminRight.CONFIGURE, this::rotateSigningKey)
                        .in(Lane.CONFIGURE));
    }

    private Confirmed<SigningKeyIds> rotateSigningKey(Request<Admin> request) throws InterruptedException {
        request.requireNoFields();
        return operations.spaces().rotateSigningKey(request.call(), request.path("space"));
    }

    private Page<Space> list(Request<Admin> request) throws InterruptedException {
        return operations.spaces().list(request.call(), request.paging());
    }

    private Space get(Request<Admin> request) throws InterruptedException {
        return operations.spaces().get(request.call(), request.path("space"));
    }

    private SummaryAnswer summary(Request<Admin> request) throws InterruptedException {
        return operations.spaces().summary(request.call(), request.path("space"));
    }

    private Confirmed<Space> put(Request<Admin> request) throws InterruptedException {
        return operations
                .spaces()
                .put(request.call(), SpaceFile.read(request.path("space"), request.jsonWithAliases()));
    }
}
