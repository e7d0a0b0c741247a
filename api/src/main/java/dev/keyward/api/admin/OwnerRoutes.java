package dev.keyward.api.admin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.Right;
import dev.keyward.api.manage.KeyWrites;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Views;
import dev.keyward.api.manage.Writes;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.registry.queries.Owners;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.input.Fields;
import dev.keyward.schemas.input.OwnerInput;
import dev.keyward.schemas.input.Value;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.Space;
import java.util.List;

/** Owners. */
public final class OwnerRoutes {
    private static final String OWNERS = SpaceRoutes.SPACE + "/owners";
    static final String OWNER = OWNERS + "/{owner}";

    private final Reads reads;
    private final Writes writes;

    public OwnerRoutes(Reads reads, Writes writes) {
        this.reads = reads;
        this.writes = writes;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", OWNERS, Right.READ, this::list).paged(),
                Route.admin("GET", OWNER, Right.READ, this::get),
                Route.admin("PATCH", OWNER, Right.WRITE, this::update),
                Route.admin("POST", OWNER + "/revoke-keys", Right.WRITE, this::revokeKeys)
                        .taking("reason")
                        .in(Lane.REVOKE));
    }

    /** The owner that a path names. */
    static ChainId chain(Request<Admin> request) {
        return new ChainId(
                request.path("space"), OwnerInput.name(new Value("owner", Json.tree(request.path("owner")))));
    }

    private JsonNode list(Request<Admin> request) throws InterruptedException {
        Space space = reads.space(request).space();
        return Views.page(
                reads.model().owners().list(space.id(), request.paging()),
                holding -> Views.owner(holding.owner(), holding.liveKeys(), space));
    }

    private JsonNode get(Request<Admin> request) throws InterruptedException {
        Space space = reads.space(request).space();
        Owners.Holding holding = reads.model().owners().named(chain(request));
        request.answerVersion(holding.owner().version());
        return Views.owner(holding.owner(), holding.liveKeys(), space);
    }

    private JsonNode update(Request<Admin> request) throws InterruptedException {
        Space space = reads.spaceToWrite(request.path("space"));
        if (request.json().has("deniedScopes")) {
            // They are judged beside those that stand. If these cannot be had, a denial must still work.
            var unused = reads.model().catchUp();
        }
        OwnerSettings current =
                reads.model().owners().named(chain(request)).owner().settings();
        Writes.Written written = writes.write(
                request,
                chain(request),
                Writes.Kept.NOTHING,
                () -> new Action.UpdateOwner(OwnerInput.patch(request.json(), current, space), request.ifVersion()));
        Owner owner = requireNonNull(written.result().owner());
        request.answerVersion(owner.version());
        return Views.withPropagation(Views.owner(owner, written.result().liveKeys(), space), written.propagation());
    }

    /** The command carries no version, so this is decided just before it, not in the same step. */
    private void requireVersion(Request<Admin> request, ChainId chain) {
        Long version = request.ifVersion();
        if (version != null
                && version != reads.model().owners().named(chain).owner().version()) {
            throw new RefusedException(
                    ErrorCode.PRECONDITION_FAILED,
                    "The owner does not have the ETag in If-Match. Get it again, and retry with its new ETag.");
        }
    }

    private JsonNode revokeKeys(Request<Admin> request) throws InterruptedException {
        var unusedSpace = reads.spaceToWrite(request.path("space"));
        var unusedFields = Fields.of(request.json());
        ChainId chain = chain(request);
        if (request.ifVersion() != null) {
            reads.model().requireCaughtUp();
        }
        Writes.Written written = writes.write(request, chain, Writes.Kept.NOTHING, () -> {
            requireVersion(request, chain);
            return new Action.RevokeOwnerKeys(KeyWrites.reason(request));
        });
        return Views.withPropagation(
                Json.object()
                        .put("owner", chain.owner())
                        .put("revoked", written.result().revokedKeys()),
                written.propagation());
    }
}
