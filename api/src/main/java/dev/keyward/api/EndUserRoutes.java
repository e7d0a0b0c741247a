package dev.keyward.api;

import dev.keyward.api.access.PublicUrls;
import io.undertow.server.HttpServerExchange;
import java.util.function.Predicate;

/**
 * The part of the admin port that is for end users, for a port that strangers reach: self-service and the key page.
 *
 * @param basePath the path of the public URL, which the admin port takes off before it looks for a route
 * @param isPageFile whether a path is that of a style or script of the pages
 */
public record EndUserRoutes(PortHandler adminPort, String basePath, Predicate<String> isPageFile) {

    /** Takes the raw path. No other spelling of these is served, and none of an administrator's routes begins so. */
    public boolean serves(String rawPath) {
        String path = PublicUrls.withoutBasePath(basePath, rawPath);
        return isAtOrBelow(path, "/api/v1/api-keys") || isAtOrBelow(path, "/portal") || isPageFile.test(path);
    }

    public void handleRequest(HttpServerExchange exchange) throws Exception {
        adminPort.handleRequest(exchange);
    }

    private static boolean isAtOrBelow(String path, String root) {
        return path.startsWith(root) && (path.length() == root.length() || path.charAt(root.length()) == '/');
    }
}
