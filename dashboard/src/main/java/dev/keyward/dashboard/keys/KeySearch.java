package dev.keyward.dashboard.keys;

import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.schemas.answers.SummaryAnswer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The filters of the list of keys. An empty one is not set.
 *
 * @param show a status, {@code unused}, or {@code idle-} and a number of days
 */
public record KeySearch(String space, String text, String owner, String show) {
    public String url() {
        return Urls.with(Urls.with(Urls.with(Urls.keys(space), "show", show), "q", text), "owner", owner);
    }

    public boolean isFiltered() {
        return !(text + owner + show).isEmpty();
    }

    /** A tab above the list. It has a total only if that is the number of keys that it leads to. */
    public record Choice(PageFrame.Link link, @Nullable Long total) {}

    public List<Choice> choices(SummaryAnswer.Keys totals) {
        List<Choice> choices = new ArrayList<>(List.of(
                choice("All", "", totals.total()),
                choice("Active", "active", totals.active()),
                choice("Expired", "expired", totals.expired()),
                choice("Disabled", "disabled", totals.disabled()),
                choice("Revoked", "revoked", totals.revoked()),
                choice("Unused for 90 days", "unused", null)));
        if (show.startsWith("idle-")) {
            choices.add(choice("Idle for " + show.substring("idle-".length()) + " days", show, null));
        }
        return choices;
    }

    private Choice choice(String label, String value, @Nullable Long total) {
        return new Choice(
                new PageFrame.Link(label, new KeySearch(space, text, owner, value).url(), value.equals(show)),
                (text + owner).isEmpty() ? total : null);
    }
}
