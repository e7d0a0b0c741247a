package dev.keyward.api.admin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.Right;
import dev.keyward.api.login.Logins;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Views;
import dev.keyward.api.manage.Writes;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.registry.queries.Page;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.spaces.SpaceWarnings;
import java.util.List;
import java.util.stream.Stream;

/** Space files. */
public final class SpaceRoutes {
    static final String SPACE = "/v1/spaces/{space}";
    private static final int MAX_FILE_BYTES = 512 * 1024;

    private final Reads reads;
    private final Writes writes;

    public SpaceRoutes(Reads reads, Writes writes) {
        this.reads = reads;
        this.writes = writes;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", "/v1/spaces", Right.READ, this::list).paged(),
                Route.admin("GET", SPACE, Right.READ_OR_CONFIGURE, this::get),
                Route.admin("PUT", SPACE, Right.CONFIGURE, this::put)
                        .withBodyOf(MAX_FILE_BYTES)
                        .in(Lane.CONFIGURE));
    }

    private JsonNode list(Request<Admin> request) throws InterruptedException {
        reads.catchUp(request);
        List<Space> readable = reads.model().spaces().stream()
                .map(ConfiguredSpace::space)
                .filter(space -> request.caller().may(Right.READ, space.id()))
                .toList();
        return Views.page(Page.of(readable, Space::id, request.paging()), Json::tree);
    }

    private JsonNode get(Request<Admin> request) throws InterruptedException {
        return view(request, reads.space(request));
    }

    private JsonNode put(Request<Admin> request) throws InterruptedException {
        Space file = SpaceFile.read(request.path("space"), request.jsonWithAliases());
        Logins.requireUsable(file);
        if ("*".equals(request.header("If-Match"))) {
            requireExisting(file.id());
        }
        Action action =
                new Action.ConfigureSpace(file, request.caller().may(Right.EVERYTHING, null), request.ifVersion());
        Writes.Written written = writes.write(request.origin(), ChainId.ofSpace(file.id()), action);
        ObjectNode answer = view(request, requireNonNull(written.result().space()));
        Stream.concat(written.warnings().stream(), SpaceWarnings.of(file).stream())
                .forEach(answer.putArray("warnings")::add);
        return Views.withPropagation(answer, written.propagation());
    }

    /** No space is ever deleted, so this need not be part of the command. */
    private void requireExisting(String id) throws InterruptedException {
        reads.model().requireCaughtUp();
        if (reads.model().space(id) == null) {
            throw new RefusedException(
                    ErrorCode.PRECONDITION_FAILED,
                    "If-Match is *, and the space does not exist. Leave the header out to create it.");
        }
    }

    private static ObjectNode view(Request<Admin> request, ConfiguredSpace configured) {
        request.answerVersion(configured.version());
        return Json.objectOf(configured.space());
    }
}
