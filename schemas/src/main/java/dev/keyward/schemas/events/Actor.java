package dev.keyward.schemas.events;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Who asked for a change, and from where.
 *
 * @param id the id of a key, the subject of a login token, {@code root} or {@code keyward}. An issuer may give a
 *     user any subject, so it says who acted only together with {@code kind}
 * @param via for a key page, the credential that made its link
 */
public record Actor(
        Kind kind,
        String id,
        @Nullable String address,
        @Nullable Via via) {

    /** Keyward itself, when it creates the built-in spaces. */
    public static final Actor SYSTEM = new Actor(Kind.SYSTEM, "keyward", null);

    public Actor(Kind kind, String id, @Nullable String address) {
        this(kind, id, address, null);
    }

    public Actor through(@Nullable Via source) {
        return new Actor(kind, id, address, source);
    }

    /** An administrator's credential, from which another actor has its access. */
    public record Via(Kind kind, String id) {}

    /** The kind of credential that was used. */
    public enum Kind {
        ROOT,
        ADMIN_KEY,
        ADMIN_LOGIN,
        USER,
        KEY,
        PORTAL,
        SYSTEM;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
