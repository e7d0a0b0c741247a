package dev.keyward.api.access;

import org.jspecify.annotations.Nullable;

/** What an end user must be able to do about a leaked key, though its thief has spent the owner's limits. */
public enum LeakResponseCall {
    LIST("listing"),
    REVOKE("revoking"),
    ROTATE("rotating"),
    SWITCH("switching");

    private final String doing;

    LeakResponseCall(String doing) {
        this.doing = doing;
    }

    /** For a self-service route or a route of the key page, by the template of its path. Null for any other call. */
    public static @Nullable LeakResponseCall of(String method, String path) {
        if (method.equals("GET")) {
            return LIST;
        }
        if (method.equals("DELETE") || path.endsWith("/revoke")) {
            return REVOKE;
        }
        if (path.endsWith("/access")) {
            return SWITCH;
        }
        return path.endsWith("/rotate") ? ROTATE : null;
    }

    String doing() {
        return doing;
    }
}
