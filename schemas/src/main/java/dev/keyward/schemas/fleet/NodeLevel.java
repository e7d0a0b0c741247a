package dev.keyward.schemas.fleet;

import org.jspecify.annotations.Nullable;

/**
 * A running node, and the formats that it reads.
 *
 * @param id a verifier's id; for a registry, the words that best point to it
 * @param version of its build, if it tells
 */
public record NodeLevel(String role, String id, @Nullable String version, int formatLevel) {
    public static NodeLevel ofVerifier(Announcement announcement) {
        return new NodeLevel("verifier", announcement.id(), announcement.version(), announcement.level());
    }

    public static NodeLevel ofRegistry(String id, int formatLevel) {
        return new NodeLevel("registry", id, null, formatLevel);
    }
}
