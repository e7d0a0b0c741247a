package dev.keyward.dashboard.visits;

import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.RequestTarget;
import dev.keyward.dashboard.html.Response;
import dev.keyward.schemas.errors.RefusedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page, or the action behind a form, for visits of type {@code V}.
 *
 * @param isPolled a page asks for it by itself, so it is no use of an admin key
 */
public record PageRoute<V>(
        String method, String path, Lane lane, int maxBodyBytes, boolean isPolled, Handler<V> handler) {
    private static final int MAX_BODY_BYTES = 128 * 1024;

    /** Answers, or throws a {@link RefusedException}. It may block. */
    public interface Handler<V> {
        Response answer(V visit) throws InterruptedException;
    }

    public static <V> PageRoute<V> get(String path, Handler<V> handler) {
        return new PageRoute<>("GET", path, Lane.READ, MAX_BODY_BYTES, false, handler);
    }

    public static <V> PageRoute<V> poll(String path, Handler<V> handler) {
        return new PageRoute<>("GET", path, Lane.READ, MAX_BODY_BYTES, true, handler);
    }

    public static <V> PageRoute<V> post(String path, Lane lane, Handler<V> handler) {
        return post(path, lane, MAX_BODY_BYTES, handler);
    }

    public static <V> PageRoute<V> post(String path, Lane lane, int maxBodyBytes, Handler<V> handler) {
        return new PageRoute<>("POST", path, lane, maxBodyBytes, false, handler);
    }

    public static <V> PageRoute<V> get(String path, Lane lane, Handler<V> handler) {
        return new PageRoute<>("GET", path, lane, MAX_BODY_BYTES, false, handler);
    }

    static <V> @Nullable PageRoute<V> find(List<PageRoute<V>> routes, String method, RequestTarget target) {
        String wanted = method.equals("HEAD") ? "GET" : method;
        return routes.stream()
                .filter(route -> route.method.equals(wanted) && target.match(route.path) != null)
                .findFirst()
                .orElse(null);
    }
}
