package dev.keyward.dashboard.keys;

import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.dashboard.html.Urls;
import java.util.List;

/**
 * The filters of the list of keys. An empty one is not set.
 *
 * @param show a status, or {@code unused}
 */
public record KeySearch(String space, String text, String owner, String show) {
    public String url() {
        return Urls.with(Urls.with(Urls.with(Urls.keys(space), "show", show), "q", text), "owner", owner);
    }

    public boolean isFiltered() {
        return !(text + owner + show).isEmpty();
    }

    public List<PageFrame.Link> choices() {
        return List.of(
                choice("All", ""),
                choice("Active", "active"),
                choice("Expired", "expired"),
                choice("Disabled", "disabled"),
                choice("Revoked", "revoked"),
                choice("Unused for 90 days", "unused"));
    }

    private PageFrame.Link choice(String label, String value) {
        return new PageFrame.Link(label, new KeySearch(space, text, owner, value).url(), value.equals(show));
    }
}
