package dev.keyward.api.routing;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.User;
import dev.keyward.schemas.errors.RefusedException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A route of the admin port, for callers of type {@code C}.
 *
 * @param right what an administrator needs for it, given the query; null for a self-service route
 * @param query the parameters that it takes
 * @param follower serves it to a caller who accepts {@code text/event-stream}
 */
public record Route<C>(
        String method,
        String path,
        @Nullable Function<RequestTarget, AdminRight> right,
        Lane lane,
        int status,
        int maxBodyBytes,
        List<String> query,
        Handler<C> handler,
        @Nullable Following<C> follower) {
    /** The most that a body may take, unless its route says otherwise. */
    public static final int MAX_BODY_BYTES = 64 * 1024;

    /** Answers a request with a record of {@code schemas.answers}, or throws a {@link RefusedException}. It may block. */
    public interface Handler<C> {
        Object answer(Request<C> request) throws InterruptedException;
    }

    /** Starts a stream of server-sent events, or throws a {@link RefusedException}. */
    public interface Following<C> {
        Feed open(Request<C> request) throws InterruptedException;
    }

    /** The source of such a stream. */
    public interface Feed {
        /** The text of the events that have come since the last call; empty if none has. */
        String next();
    }

    public static Route<Admin> admin(String method, String path, AdminRight right, Handler<Admin> handler) {
        return adminByQuery(method, path, target -> right, handler);
    }

    public static Route<Admin> adminByQuery(
            String method, String path, Function<RequestTarget, AdminRight> right, Handler<Admin> handler) {
        return new Route<>(
                method,
                path,
                right,
                method.equals("GET") ? Lane.READ : Lane.WRITE,
                200,
                MAX_BODY_BYTES,
                List.of(),
                handler,
                null);
    }

    public static Route<User> selfService(String method, String path, Handler<User> handler) {
        return new Route<>(method, path, null, Lane.SELF_SERVICE, 200, MAX_BODY_BYTES, List.of(), handler, null);
    }

    public Route<C> in(Lane other) {
        return new Route<>(method, path, right, other, status, maxBodyBytes, query, handler, follower);
    }

    public Route<C> creating() {
        return new Route<>(method, path, right, lane, 201, maxBodyBytes, query, handler, follower);
    }

    public Route<C> withBodyOf(int bytes) {
        return new Route<>(method, path, right, lane, status, bytes, query, handler, follower);
    }

    public Route<C> taking(String... names) {
        return taking(List.of(names));
    }

    public Route<C> taking(List<String> names) {
        return new Route<>(
                method,
                path,
                right,
                lane,
                status,
                maxBodyBytes,
                Stream.concat(query.stream(), names.stream()).toList(),
                handler,
                follower);
    }

    public Route<C> paged() {
        return taking("limit", "cursor");
    }

    public Route<C> followedBy(Following<C> following) {
        return new Route<>(method, path, right, lane, status, maxBodyBytes, query, handler, following);
    }
}
