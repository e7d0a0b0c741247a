package dev.keyward.api.dashboard;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.dashboard.view.Frame;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.spaces.Space;
import org.jspecify.annotations.Nullable;

/** A request from a signed-in administrator. */
final class AdminVisit extends Visit {
    private final Sessions.Session session;
    private final Dashboard.Parts parts;
    private Admin admin;
    private boolean counted;

    AdminVisit(Arrival arrival, Sessions.Session session, Admin admin, Dashboard.Parts parts, boolean polled) {
        super(arrival);
        this.session = session;
        this.admin = admin;
        this.parts = parts;
        this.counted = polled;
    }

    String space() {
        return path("space");
    }

    /** Whether the administrator has the right in the space of the path. */
    boolean may(AdminRight right) {
        return admin.may(right, space());
    }

    /** A visit is one use of an admin key, and spends its limits once, however many routes it calls. */
    void require(AdminRight right, @Nullable String space) {
        if (counted) {
            admin.require(right, space);
        } else {
            admin = parts.admins().admit(session.subject(), peer(), right, space);
            counted = true;
        }
    }

    /** A call to a route under {@code /v1/spaces/{space}}. */
    ApiCall inSpace(String method, String... segments) {
        return new ApiCall(method, "v1", "spaces", space()).under(segments);
    }

    /** Calls the admin API, with the rights that it asks of anyone. */
    ApiCall.Answer call(ApiCall call) throws InterruptedException {
        Route<Admin> route = call.routeIn(parts.adminRoutes());
        require(
                requireNonNull(route.right()).apply(call.target()),
                requireNonNull(call.target().match(route.path())).get("space"));
        return run(route, admin, admin.actor(), call);
    }

    Space file() throws InterruptedException {
        return call(inSpace("GET")).as(Space.class);
    }

    /** The name of a key that an event mentions, or else its id. */
    String keyName(String space, String id) {
        Key key =
                admin.may(AdminRight.READ, space) ? parts.reads().model().keys().withId(space, new KeyId(id)) : null;
        return key == null ? id : key.settings().name();
    }

    /** The first page that the credential opens; null if it opens no space. */
    @Nullable
    String home() {
        return navigation().home();
    }

    /** What surrounds a page. {@code section} is the label of its tab. */
    Frame frame(String title, @Nullable String section) {
        return navigation().frame(title, section, session.token(), isStale());
    }

    private Navigation navigation() {
        return new Navigation(admin, parts.reads().model(), parameter("space"));
    }
}
