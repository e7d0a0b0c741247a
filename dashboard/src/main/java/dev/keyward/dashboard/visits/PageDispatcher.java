package dev.keyward.dashboard.visits;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.Pages;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.LeakResponseCall;
import dev.keyward.api.access.LinkCredential;
import dev.keyward.api.access.Peer;
import dev.keyward.api.access.User;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.ForwardedProto;
import dev.keyward.api.routing.Dispatcher;
import dev.keyward.api.routing.RequestTarget;
import dev.keyward.api.routing.Workers;
import dev.keyward.dashboard.assets.Assets;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.html.ErrorMessages;
import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.dashboard.html.Renderer;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The way of a browser's request. As in {@link Dispatcher}, the caller is identified on the I/O thread, before any of
 * the body is read, and the page's handler then runs on a worker.
 */
public final class PageDispatcher {

    /** Twice what a cookie can hold. No lane counts the bodies that guests are still sending, so each must be small. */
    private static final int MAX_GUEST_BODY_BYTES = 8 * 1024;

    private final Pages.Parts parts;
    private final String basePath;
    private final Workers workers;
    private final Sessions sessions;
    private final Renderer renderer = new Renderer();
    private final List<PageRoute<Visit>> forGuests;
    private final List<PageRoute<AdminVisit>> forAdmins;
    private final List<PageRoute<UserVisit>> forUsers;

    public PageDispatcher(
            Pages.Parts parts,
            Sessions sessions,
            List<PageRoute<Visit>> forGuests,
            List<PageRoute<AdminVisit>> forAdmins,
            List<PageRoute<UserVisit>> forUsers) {
        this.parts = parts;
        this.basePath = parts.addresses().basePath();
        this.workers = parts.workers();
        this.sessions = sessions;
        this.forGuests = forGuests;
        this.forAdmins = forAdmins;
        this.forUsers = forUsers;
    }

    /** Answers if the request is for a page, and says whether it was. */
    public boolean serve(HttpServerExchange exchange) {
        String path = exchange.getRequestURI();
        if (path.startsWith("/v1/") || path.startsWith("/api/")) {
            return false;
        }
        return Urls.getUnder(basePath, () -> serve(exchange, path));
    }

    private boolean serve(HttpServerExchange exchange, String path) {
        try {
            return Assets.serve(exchange) || route(exchange, RequestTarget.parse(path, exchange.getQueryString()));
        } catch (RefusedException e) {
            refuse(exchange, e.refusal(), null);
            return true;
        }
    }

    private boolean route(HttpServerExchange exchange, RequestTarget target) {
        String method = exchange.getRequestMethod().toString();
        PageRoute<Visit> guest = PageRoute.find(forGuests, method, target);
        PageRoute<AdminVisit> admin = PageRoute.find(forAdmins, method, target);
        PageRoute<UserVisit> user = PageRoute.find(forUsers, method, target);
        if (guest != null) {
            Sessions.requireOwnPage(exchange, null);
            workers.runForStranger(
                    exchange, guest.lane(), MAX_GUEST_BODY_BYTES, work(exchange, guest, target, Visit::new));
        } else if (admin != null) {
            serveAdmin(exchange, admin, target);
        } else if (user != null) {
            serveUser(exchange, user, target);
        } else if (wantsPage(exchange)) {
            throw new RefusedException(ErrorCode.NOT_FOUND, "There is no such page. Check the address.");
        } else {
            return false;
        }
        return true;
    }

    private void serveAdmin(HttpServerExchange exchange, PageRoute<AdminVisit> route, RequestTarget target) {
        Sessions.Session session;
        try {
            session = sessions.open(exchange, Sessions.Kind.ADMIN);
            var unused = identify(session, Peer.of(exchange));
        } catch (RefusedException e) {
            if (e.refusal().code() != ErrorCode.UNAUTHORIZED || !wantsPage(exchange)) {
                throw e;
            }
            boolean wasSignedIn = Sessions.hasCookie(exchange, Sessions.Kind.ADMIN);
            renderer.send(
                    exchange,
                    Response.page("signin/admin", PageFrame.bare("Sign in"))
                            .with("notice", wasSignedIn ? e.getMessage() : null)
                            .with("ssoNext", parts.sso() == null ? null : pathAndQuery(exchange))
                            .with("askAgain", isFromAnotherSite(exchange))
                            .status(exchange.getRequestURI().equals("/") ? 200 : 401));
            return;
        }
        // Again once the body has come, so that a request that was held open outlives no revocation.
        run(
                exchange,
                route,
                target,
                request ->
                        new AdminVisit(request, session, identify(session, request.peer()), parts, route.isPolled()));
    }

    private void serveUser(HttpServerExchange exchange, PageRoute<UserVisit> route, RequestTarget target) {
        Sessions.Session session = sessions.open(exchange, Sessions.Kind.PORTAL);
        ChainId chain = session.chain();
        LinkCredential source = session.source();
        parts.admins().requireStanding(source, chain.space());
        User caller = parts.users()
                .admitToPortal(chain, source, Peer.of(exchange), LeakResponseCall.of(route.method(), route.path()));
        workers.takeShare(exchange, caller);
        run(exchange, route, target, request -> {
            // Again once the body has come, so that the request obeys its source and the space as they are by then.
            parts.admins().requireStanding(source, chain.space());
            User still = parts.users().admitToPortalAgain(chain, source, request.peer());
            return new UserVisit(request, session, still);
        });
    }

    /** A session is as good as its credential is now. */
    private Admin identify(Sessions.Session session, Peer peer) {
        try {
            return parts.admins().identify(session.subject(), peer);
        } catch (RefusedException e) {
            if (e.refusal().code().status() > 403) {
                throw e;
            }
            throw new RefusedException(
                    ErrorCode.UNAUTHORIZED,
                    "The credential that you signed in with no longer works. " + e.getMessage());
        }
    }

    private <V extends Visit> void run(
            HttpServerExchange exchange,
            PageRoute<V> route,
            RequestTarget target,
            Function<BrowserRequest, V> visitor) {
        workers.run(exchange, route.lane(), route.maxBodyBytes(), work(exchange, route, target, visitor));
    }

    /** What a worker does with the request's body. */
    private <V extends Visit> Consumer<byte[]> work(
            HttpServerExchange exchange,
            PageRoute<V> route,
            RequestTarget target,
            Function<BrowserRequest, V> visitor) {
        String requestId = Dispatcher.identify(exchange);
        Peer peer = Peer.of(exchange);
        Map<String, String> path = requireNonNull(target.match(route.path()));
        return body -> Urls.under(basePath, () -> {
            V visit = null;
            try {
                visit = visitor.apply(
                        new BrowserRequest(peer, requestId, isHttps(exchange), path, target, PostedForm.parse(body)));
                renderer.send(exchange, route.handler().answer(visit));
            } catch (RefusedException e) {
                refuse(exchange, e.refusal(), visit);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                refuse(
                        exchange,
                        Refusal.of(ErrorCode.OUTCOME_UNKNOWN, "This node stopped before it could answer."),
                        null);
            }
        });
    }

    /** A navigation gets a page. A script gets the API's envelope, and shows its message where the user is looking. */
    private void refuse(HttpServerExchange exchange, Refusal refusal, @Nullable Visit visit) {
        Refusal worded = ErrorMessages.forPeople(refusal);
        if (!wantsPage(exchange)) {
            AnswerWriter.refuse(exchange, worded);
            return;
        }
        String title = ErrorMessages.title(refusal.code());
        renderer.send(
                exchange,
                Response.page(
                                "layout/error",
                                visit instanceof AdminVisit admin ? admin.frame(title, null) : PageFrame.bare(title))
                        .with("message", worded.message())
                        .with("offerHome", !exchange.getRequestURI().startsWith("/portal"))
                        .with("askAgain", refusal.code() == ErrorCode.UNAUTHORIZED && isFromAnotherSite(exchange))
                        .status(refusal.code().status()));
    }

    private static String pathAndQuery(HttpServerExchange exchange) {
        String query = exchange.getQueryString();
        return exchange.getRequestURI() + (query.isEmpty() ? "" : "?" + query);
    }

    private static boolean wantsPage(HttpServerExchange exchange) {
        return requireNonNullElse(exchange.getRequestHeaders().getFirst(Headers.ACCEPT), "")
                .contains("text/html");
    }

    /** The cookie does not come with a link from another site. It does when the page then asks for itself again. */
    private static boolean isFromAnotherSite(HttpServerExchange exchange) {
        return "cross-site".equals(exchange.getRequestHeaders().getFirst("Sec-Fetch-Site"));
    }

    /** Behind a proxy that ends TLS, only the browser or the proxy knows. A false claim harms nobody but its maker. */
    private static boolean isHttps(HttpServerExchange exchange) {
        HeaderMap headers = exchange.getRequestHeaders();
        return exchange.getRequestScheme().equals("https")
                || requireNonNullElse(headers.getFirst(Headers.ORIGIN), "").startsWith("https:")
                || ForwardedProto.beganAsHttps(headers.getFirst(Headers.X_FORWARDED_PROTO));
    }
}
