package dev.keyward.api.dashboard;

import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.RequestTarget;
import dev.keyward.schemas.errors.RefusedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page, or the action behind a form, for visits of type {@code V}.
 *
 * @param isPolled a page asks for it by itself, so it is no use of an admin key
 */
record Screen<V>(String method, String path, Lane lane, int maxBodyBytes, boolean isPolled, Handler<V> handler) {
    private static final int MAX_BODY_BYTES = 128 * 1024;

    /** Answers, or throws a {@link RefusedException}. It may block. */
    interface Handler<V> {
        Response answer(V visit) throws InterruptedException;
    }

    static <V> Screen<V> get(String path, Handler<V> handler) {
        return new Screen<>("GET", path, Lane.READ, MAX_BODY_BYTES, false, handler);
    }

    static <V> Screen<V> poll(String path, Handler<V> handler) {
        return new Screen<>("GET", path, Lane.READ, MAX_BODY_BYTES, true, handler);
    }

    static <V> Screen<V> post(String path, Lane lane, Handler<V> handler) {
        return post(path, lane, MAX_BODY_BYTES, handler);
    }

    static <V> Screen<V> post(String path, Lane lane, int maxBodyBytes, Handler<V> handler) {
        return new Screen<>("POST", path, lane, maxBodyBytes, false, handler);
    }

    static <V> Screen<V> get(String path, Lane lane, Handler<V> handler) {
        return new Screen<>("GET", path, lane, MAX_BODY_BYTES, false, handler);
    }

    static <V> @Nullable Screen<V> find(List<Screen<V>> screens, String method, RequestTarget target) {
        String wanted = method.equals("HEAD") ? "GET" : method;
        return screens.stream()
                .filter(screen -> screen.method.equals(wanted) && target.match(screen.path) != null)
                .findFirst()
                .orElse(null);
    }
}
