package dev.keyward.dashboard.visits;

import dev.keyward.api.Pages;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.spaces.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request from a signed-in administrator. */
public final class AdminVisit extends Visit {
    private final Sessions.Session session;
    private final Pages.Parts parts;
    private final @Nullable String pathSpace;
    private Admin admin;
    private boolean counted;

    AdminVisit(BrowserRequest request, Sessions.Session session, Admin admin, Pages.Parts parts, boolean polled) {
        super(request);
        this.session = session;
        this.admin = admin;
        this.parts = parts;
        this.pathSpace = request.path().get("space");
        this.counted = polled;
    }

    public String space() {
        return path("space");
    }

    /** Whether the administrator has the right in the space of the path. */
    public boolean may(AdminRight right) {
        return admin.may(right, space());
    }

    public boolean mayAnywhere(AdminRight right) {
        return admin.may(right, null);
    }

    /** A visit is one use of an admin key, and spends its limits once, however many operations it calls. */
    public void require(AdminRight right, @Nullable String space) {
        if (counted) {
            admin.require(right, space);
        } else {
            admin = parts.admins().admit(session.subject(), peer(), right, space);
            counted = true;
        }
    }

    /** A call to an operation that needs this right in the space of the path. On a path with no space, any will do. */
    public Call<Admin> call(AdminRight right) {
        require(right, pathSpace);
        return callAs(admin, admin.actor());
    }

    public Space file() throws InterruptedException {
        return parts.operations().spaces().get(call(AdminRight.READ_OR_CONFIGURE), space());
    }

    /** The name of a key that an event mentions, or else its id. */
    public String keyName(String space, String id) {
        Key key = admin.may(AdminRight.READ, space)
                ? parts.operations().lookups().model().keys().withId(space, new KeyId(id))
                : null;
        return key == null ? id : key.settings().name();
    }

    /** The first page that the credential opens; null if it opens no space. */
    public @Nullable String home() {
        return navigation().home();
    }

    /** The spaces of APIs that the credential opens. */
    public List<PageFrame.SpaceLink> spaces() {
        return navigation().spaces();
    }

    /** What surrounds a page. {@code section} is the label of its tab. */
    public PageFrame frame(String title, @Nullable String section) {
        return navigation().frame(title, section, session.token(), isStale());
    }

    private Navigation navigation() {
        return new Navigation(admin, parts.operations().lookups().model(), parameter("space"));
    }
}
