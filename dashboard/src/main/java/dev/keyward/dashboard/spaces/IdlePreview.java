package dev.keyward.dashboard.spaces;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.KeyOperations;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.requests.KeyFilter;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a stricter {@code keys.disableAfterUnusedDays} would disable at once.
 *
 * @param keys the newest of them; null if the administrator may not list keys
 * @param hasMore the search stopped before the end of the list
 */
public record IdlePreview(String space, int days, @Nullable List<KeyAnswer> keys, boolean hasMore) {
    private static final int MAX_KEYS = 10;
    private static final int MAX_PAGES = 50;

    /** Null unless the file turns the rule on, or shortens it. */
    static @Nullable IdlePreview of(Space file, AdminVisit visit, KeyOperations operations)
            throws InterruptedException {
        Integer days = file.keys().disableAfterUnusedDays();
        if (days == null
                || days >= requireNonNullElse(visit.file().keys().disableAfterUnusedDays(), Integer.MAX_VALUE)) {
            return null;
        }
        if (!visit.may(AdminRight.READ)) {
            return new IdlePreview(file.id(), days, null, true);
        }
        KeyFilter idle = KeyFilter.ofIdle(days, Instant.now());
        List<KeyAnswer> keys = new ArrayList<>();
        String cursor = null;
        for (int pages = 0; pages == 0 || (cursor != null && pages < MAX_PAGES && keys.size() < MAX_KEYS); pages++) {
            Page<KeyAnswer> page = operations.list(
                    visit.call(AdminRight.READ), file.id(), idle, new PageRequest(MAX_KEYS - keys.size(), cursor));
            keys.addAll(page.items());
            cursor = page.nextCursor();
        }
        return new IdlePreview(file.id(), days, keys, cursor != null);
    }

    public boolean takesNone() {
        return keys != null && keys.isEmpty() && !hasMore;
    }

    /** The list of them all. */
    public String url() {
        return Urls.with(Urls.keys(space), "show", "idle-" + days);
    }
}
