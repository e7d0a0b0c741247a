package dev.keyward.dashboard.forms;

import java.util.List;

/**
 * A ready-made set of admin scopes, which a form fills in.
 *
 * @param scopes with {@code SPACE} for the space that is chosen
 */
public record AdminRole(String name, String description, String scopes) {
    public static final List<AdminRole> ALL = List.of(
            new AdminRole("Viewer", "Sees keys, owners and usage", "read:SPACE"),
            new AdminRole("Support", "Also issues and revokes keys, as your backend does", "read:SPACE write:SPACE"),
            new AdminRole("Auditor", "Sees keys and the whole history", "read:SPACE audit:SPACE"),
            new AdminRole("Deployment", "Applies space files", "configure:SPACE"),
            new AdminRole("Space manager", "All of these", "read:SPACE write:SPACE audit:SPACE configure:SPACE"),
            new AdminRole("Administrator", "Everything everywhere, with admin keys and logins", "*"));
}
