package dev.keyward.dashboard.spaces;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.IfMatch;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import java.util.List;

/** All the spaces that a credential opens, and the form for a new one. */
public final class SpaceListPage {
    /** A space that does not exist has the version 0. */
    private static final IfMatch IF_NEW = new IfMatch(0L, false);

    private final Operations operations;

    public SpaceListPage(Operations operations) {
        this.operations = operations;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(PageRoute.get("/spaces", this::list), PageRoute.post("/spaces", Lane.CONFIGURE, this::create));
    }

    private Response list(AdminVisit visit) {
        return Response.page("spaces/list", visit.frame("Spaces", null))
                .with("spaces", visit.spaces())
                .with("mayCreate", visit.mayAnywhere(AdminRight.CONFIGURE));
    }

    private Response create(AdminVisit visit) throws InterruptedException {
        ObjectNode file =
                Json.object().put("keyPrefix", visit.form().text("keyPrefix").strip());
        String name = visit.form().text("name").strip();
        if (!name.isEmpty()) {
            file.put("name", name);
        }
        Space space = SpaceFile.read(visit.form().text("id").strip(), file);
        Confirmed<Space> created;
        try {
            created = operations.spaces().put(visit.call(AdminRight.CONFIGURE).onlyIf(IF_NEW), space);
        } catch (RefusedException e) {
            throw e.refusal().code() == ErrorCode.PRECONDITION_FAILED
                    ? Refusal.invalid("id", "belongs to a space already, perhaps a retired one.")
                            .exception()
                    : e;
        }
        return created.propagation().confirmed()
                ? Response.goTo(Urls.file(space.id()))
                : Response.done("Space created.", created.propagation());
    }
}
