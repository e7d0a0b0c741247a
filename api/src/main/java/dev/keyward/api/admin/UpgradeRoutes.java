package dev.keyward.api.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.Right;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Upgrade;
import dev.keyward.api.manage.Views;
import dev.keyward.api.manage.Writes;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.fleet.Build;
import dev.keyward.schemas.fleet.NodeLevel;
import dev.keyward.schemas.input.Fields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The installation's format level. */
public final class UpgradeRoutes {
    private static final String PATH = "/v1/upgrade";

    private final Reads reads;
    private final Writes writes;
    private final Upgrade upgrade;

    public UpgradeRoutes(Reads reads, Writes writes, Upgrade upgrade) {
        this.reads = reads;
        this.writes = writes;
        this.upgrade = upgrade;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", PATH, Right.READ, this::get),
                Route.admin("POST", PATH, Right.EVERYTHING, this::finish).in(Lane.CONFIGURE));
    }

    private JsonNode get(Request<Admin> request) throws InterruptedException {
        reads.catchUp(request);
        return view(upgrade.level(), olderNodes(request));
    }

    private @Nullable List<NodeLevel> olderNodes(Request<Admin> request) throws InterruptedException {
        try {
            return upgrade.nodesBelow(FormatLevel.NEWEST, request.origin());
        } catch (RefusedException outage) {
            request.answerHeader("Keyward-Stale", "true");
            return null;
        }
    }

    private JsonNode finish(Request<Admin> request) throws InterruptedException {
        if (request.origin().actor().kind() != Actor.Kind.ROOT) {
            throw new RefusedException(ErrorCode.FORBIDDEN, "Only the root key can finish an upgrade.");
        }
        var unusedFields = Fields.of(request.json());
        var unused = upgrade.raiseTo(FormatLevel.NEWEST, request.origin());
        return Views.withPropagation(view(FormatLevel.NEWEST, List.of()), writes.confirmAll());
    }

    private static ObjectNode view(int level, @Nullable List<NodeLevel> older) {
        ObjectNode json = Json.object()
                .put("formatLevel", level)
                .put("newestFormatLevel", FormatLevel.NEWEST)
                .put("version", Build.VERSION);
        return json.set(
                "olderNodes",
                Json.tree(
                        older == null
                                ? null
                                : older.stream()
                                        .map(node -> Json.objectOf(node).put("version", node.version()))
                                        .toList()));
    }
}
