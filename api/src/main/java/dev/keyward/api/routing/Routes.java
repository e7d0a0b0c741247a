package dev.keyward.api.routing;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table of routes. Of two that match a path the earlier counts, so a fixed segment goes before a {@code {name}}. */
public record Routes<C>(List<Route<C>> all) {
    /** Null if no route has the path. A path whose routes have other methods is refused, with {@code Allow}. */
    @Nullable
    Route<C> find(String method, RequestTarget target, HeaderMap answerHeaders) {
        String path = all.stream()
                .map(Route::path)
                .filter(template -> target.match(template) != null)
                .findFirst()
                .orElse(null);
        if (path == null) {
            return null;
        }
        List<Route<C>> here =
                all.stream().filter(route -> route.path().equals(path)).toList();
        for (Route<C> route : here) {
            if (route.method().equals(method.equals("HEAD") ? "GET" : method)) {
                return route;
            }
        }
        String allowed = here.stream().map(Route::method).collect(Collectors.joining(", "));
        answerHeaders.put(Headers.ALLOW, allowed);
        throw new RefusedException(ErrorCode.METHOD_NOT_ALLOWED, "This path takes " + allowed + " only.");
    }
}
