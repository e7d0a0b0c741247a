package dev.keyward.dashboard.signin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminAuthenticator;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.dashboard.visits.Sessions;
import dev.keyward.dashboard.visits.Visit;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The ways in and out, which need no session. */
public final class SignInPages {
    private final Sessions sessions;
    private final AdminAuthenticator admins;
    private final PortalLinks links;

    public SignInPages(Sessions sessions, AdminAuthenticator admins, PortalLinks links) {
        this.sessions = sessions;
        this.admins = admins;
        this.links = links;
    }

    public List<PageRoute<Visit>> routes() {
        return List.of(
                PageRoute.post("/sign-in", Lane.SIGN_IN, this::signIn),
                PageRoute.post(
                        "/sign-out",
                        Lane.SIGN_IN,
                        visit ->
                                Response.goTo(Urls.of("/")).cookie(Sessions.end(Sessions.Kind.ADMIN, visit.isHttps()))),
                PageRoute.get(
                        PortalLinks.PATH,
                        Lane.PORTAL_ENTRY,
                        visit -> Response.page("signin/portal", PageFrame.bare("API keys"))),
                PageRoute.post(PortalLinks.PATH, Lane.PORTAL_ENTRY, this::openPortal),
                PageRoute.post(
                        "/portal/sign-out",
                        Lane.PORTAL_ENTRY,
                        visit -> Response.goTo(Urls.of("/portal/closed"))
                                .cookie(Sessions.end(Sessions.Kind.PORTAL, visit.isHttps()))),
                PageRoute.get(
                        "/portal/closed",
                        Lane.PORTAL_ENTRY,
                        visit -> Response.page("layout/error", PageFrame.bare("You are signed out"))
                                .with("message", "You can close this tab. To come back, get a new link.")));
    }

    private Response signIn(Visit visit) {
        String credential = visit.form().text("credential").strip();
        Admin admin = admins.identify(credential, visit.peer());
        if (Stream.of(AdminRight.values()).noneMatch(right -> admin.may(right, null))) {
            throw new RefusedException(
                    ErrorCode.FORBIDDEN,
                    "That credential is valid, but has no admin rights. Use the root key or an admin key.");
        }
        // The form stands in for whichever page was asked for, so a reload leads on, except after a failed single
        // sign-on.
        Response onward = visit.form().text("then").equals("home")
                ? Response.goTo(Urls.of("/"))
                : Response.empty().header("HX-Refresh", "true");
        return onward.cookie(sessions.start(credential, visit.isHttps(), Instant.now()));
    }

    private Response openPortal(Visit visit) throws InterruptedException {
        PortalLinks.Link link = links.read(visit.form().text("link"));
        admins.requireStanding(link.source(), link.space());
        links.redeem(link, visit.origin(visit.peer().actor(Actor.Kind.PORTAL, link.owner(), null)), Instant.now());
        return Response.empty()
                .header("HX-Trigger", "opened")
                .cookie(sessions.start(link, visit.isHttps(), Instant.now()));
    }
}
