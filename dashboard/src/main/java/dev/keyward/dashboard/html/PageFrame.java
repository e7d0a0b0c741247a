package dev.keyward.dashboard.html;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds a page.
 *
 * @param token what the page's writes must send
 * @param menu null outside the dashboard
 */
public record PageFrame(
        String title, String token, boolean stale, @Nullable Menu menu) {
    /** For a page with no session. */
    public static PageFrame bare(String title) {
        return new PageFrame(title, "none", false, null);
    }

    /** The dashboard's navigation. {@code space} is the id of the chosen space. */
    public record Menu(
            String who,
            String space,
            String spaceName,
            boolean spaceIsOff,
            List<Link> spaces,
            List<Link> tabs,
            List<Link> general) {}

    /** A space, and the first of its pages that the credential opens. */
    public record SpaceLink(String id, String name, String href, boolean retired) {}

    /** An entry of a menu. */
    public record Link(String label, String href, boolean current) {
        public @Nullable String ariaCurrent() {
            return current ? "page" : null;
        }
    }
}
