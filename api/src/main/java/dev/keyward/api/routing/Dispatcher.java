package dev.keyward.api.routing;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminAuthenticator;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.LeakResponseCall;
import dev.keyward.api.access.Peer;
import dev.keyward.api.access.User;
import dev.keyward.api.access.UserAuthenticator;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.RequestIds;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HttpString;
import java.time.Instant;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * The way of a request to the admin and self-service routes. The route is found and the caller admitted on the I/O
 * thread, before any of the body is read; the route's handler then runs on a worker. A caller decides how long its body
 * takes, so the credential is checked again by then: a request that was held open outlives no revocation.
 */
public final class Dispatcher implements HttpHandler {

    private static final HttpString VERSION = new HttpString(ApiVersions.HEADER);

    private final Routes<Admin> adminRoutes;
    private final Routes<User> userRoutes;
    private final AdminAuthenticator admins;
    private final UserAuthenticator users;
    private final Workers workers;
    private final EventStreams streams = new EventStreams();

    public Dispatcher(
            Routes<Admin> adminRoutes,
            Routes<User> userRoutes,
            AdminAuthenticator admins,
            UserAuthenticator users,
            Workers workers) {
        this.adminRoutes = adminRoutes;
        this.userRoutes = userRoutes;
        this.admins = admins;
        this.users = users;
        this.workers = workers;
    }

    /** Gives the exchange its request id, and returns it. */
    public static String identify(HttpServerExchange exchange) {
        exchange.getResponseHeaders().put(VERSION, ApiVersions.newest());
        return RequestIds.of(exchange);
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) {
        String requestId = identify(exchange);
        String method = exchange.getRequestMethod().toString();
        RequestTarget target = RequestTarget.parse(exchange.getRequestURI(), exchange.getQueryString());
        Route<Admin> adminRoute = adminRoutes.find(method, target, exchange.getResponseHeaders());
        if (adminRoute != null) {
            RequestLog.watch(exchange, adminRoute);
            serveAdmin(exchange, adminRoute, target, requestId);
            return;
        }
        Route<User> userRoute = userRoutes.find(method, target, exchange.getResponseHeaders());
        if (userRoute == null) {
            throw new RefusedException(
                    ErrorCode.NOT_FOUND,
                    "There is no such route on the admin port. /openapi.json lists them; verify, auth and introspect are on the check port.");
        }
        RequestLog.watch(exchange, userRoute);
        serveUser(exchange, userRoute, target, requestId);
    }

    /** Ends the streams, which would otherwise keep a stopping node waiting. */
    public void stopStreams() {
        streams.stop();
    }

    private void serveAdmin(HttpServerExchange exchange, Route<Admin> route, RequestTarget target, String requestId) {
        Peer peer = Peer.of(exchange);
        String credential = AdminAuthenticator.credential(peer.headers());
        AdminRight right = requireNonNull(route.right()).apply(target);
        String space = requireNonNull(target.match(route.path())).get("space");
        Admin admin = admins.admit(credential, peer, right, space);
        pinVersion(exchange, ApiVersions.HEADER);
        RequestOrigin origin = new RequestOrigin(admin.actor(), requestId, Instant.now());
        Route.Following<Admin> following = EventStreams.isAskedFor(exchange) ? route.follower() : null;
        workers.run(exchange, following == null ? route.lane() : Lane.FOLLOW, route.maxBodyBytes(), body -> {
            Admin still = admins.identify(credential, peer);
            still.require(right, space);
            Request<Admin> request = new Request<>(still, origin, route, target, exchange.getRequestHeaders(), body);
            if (following == null) {
                answer(exchange, route, request, refusal -> withLine(refusal, request));
                return;
            }
            try {
                Route.Feed feed = following.open(request);
                addHeaders(exchange, request);
                streams.send(
                        exchange, feed, () -> admins.identify(credential, peer).require(right, space));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
    }

    private void serveUser(HttpServerExchange exchange, Route<User> route, RequestTarget target, String requestId) {
        Peer peer = Peer.of(exchange);
        UserAuthenticator.Attempt attempt = users.admit(peer, LeakResponseCall.of(route.method(), route.path()));
        Space space = attempt.space();
        SelfServiceCors.narrowTo(space, exchange);
        AnswerWriter.rateLimitHeaders(exchange, attempt.quota());
        String ownHeader = space.selfService().versionHeader();
        if (ownHeader != null) {
            exchange.getResponseHeaders().put(new HttpString(ownHeader), ApiVersions.newest());
        }
        User user = attempt.user();
        if (user == null) {
            requireNonNull(attempt.refusal()).send(exchange);
            return;
        }
        RequestOrigin origin = new RequestOrigin(user.actor(), requestId, Instant.now());
        try {
            workers.takeShare(exchange, user);
        } catch (RefusedException e) {
            AnswerWriter.refuse(exchange, e.refusal(), space);
            return;
        }
        workers.run(exchange, route.lane(), route.maxBodyBytes(), body -> {
            try {
                pinVersion(exchange, ApiVersions.HEADER);
                if (ownHeader != null) {
                    pinVersion(exchange, ownHeader);
                }
                UserAuthenticator.Attempt again = users.admitAgain(peer);
                User still = again.user();
                if (still == null) {
                    requireNonNull(again.refusal()).send(exchange);
                    return;
                }
                Request<User> request = new Request<>(still, origin, route, target, exchange.getRequestHeaders(), body);
                answer(exchange, route, request, refusal -> ErrorAnswer.of(refusal, space));
            } catch (RefusedException e) {
                AnswerWriter.refuse(exchange, e.refusal(), space);
            }
        });
    }

    private static <C> void answer(
            HttpServerExchange exchange, Route<C> route, Request<C> request, Function<Refusal, ErrorAnswer> wording) {
        Refusal refusal;
        try {
            Object body = route.handler().answer(request);
            addHeaders(exchange, request);
            AnswerWriter.json(exchange, route.status(), body);
            return;
        } catch (RefusedException e) {
            refusal = e.refusal();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            refusal = Refusal.of(
                    ErrorCode.OUTCOME_UNKNOWN,
                    "This node stopped before it could answer. Retry with the same idempotency key.");
        }
        addHeaders(exchange, request);
        wording.apply(refusal).send(exchange);
    }

    /** A file has many lines, so a mistake in one is given with its place. */
    private static ErrorAnswer withLine(Refusal refusal, Request<?> request) {
        OptionalInt line = refusal.field() == null ? OptionalInt.empty() : request.lineOf(refusal.field());
        return ErrorAnswer.atLine(refusal, line.isPresent() ? line.getAsInt() : null);
    }

    private static void pinVersion(HttpServerExchange exchange, String header) {
        String version = ApiVersions.pinnedBy(exchange.getRequestHeaders(), header);
        if (version != null) {
            exchange.getResponseHeaders().put(VERSION, version).put(new HttpString(header), version);
        }
    }

    private static void addHeaders(HttpServerExchange exchange, Request<?> request) {
        request.answerHeaders()
                .forEach((name, value) -> exchange.getResponseHeaders().put(new HttpString(name), value));
    }
}
