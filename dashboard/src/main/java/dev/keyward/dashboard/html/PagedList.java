package dev.keyward.dashboard.html;

import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.requests.PageRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list.
 *
 * @param more the address of the next part
 * @param searching the search ran out of time before it had a full page, so the browser goes on by itself
 * @param continued it is not the first part
 */
public record PagedList<T>(List<T> items, @Nullable String more, boolean searching, boolean continued) {
    private static final int PAGE_ITEMS = 50;

    /** How long one page goes on searching. After that the browser shows what there is, and asks for more. */
    private static final Duration SEARCH_TIME = Duration.ofMillis(20);

    /** An operation that lists. */
    public interface Source<T> {
        Page<T> fetch(PageRequest paging) throws InterruptedException;
    }

    /** Fills one page, though an operation's filtered pages may be short or empty. {@code url} is the page's address, without a cursor. */
    public static <T> PagedList<T> search(String url, String cursor, Source<T> source) throws InterruptedException {
        Page<T> found = collect(source, cursor.isEmpty() ? null : cursor, PAGE_ITEMS, SEARCH_TIME);
        String next = found.nextCursor();
        return new PagedList<>(
                found.items(),
                next == null ? null : Urls.with(url, "cursor", next),
                next != null && found.items().size() < PAGE_ITEMS,
                !cursor.isEmpty());
    }

    /** The whole of a list that is known to be short. */
    public static <T> List<T> all(Source<T> source) throws InterruptedException {
        return collect(source, null, Integer.MAX_VALUE, Duration.ofDays(1)).items();
    }

    public <R> PagedList<R> map(Function<T, R> view) {
        return new PagedList<>(items.stream().map(view).toList(), more, searching, continued);
    }

    /** Whether the whole list has nothing. */
    public boolean isEmpty() {
        return items.isEmpty() && more == null && !continued;
    }

    private static <T> Page<T> collect(Source<T> source, @Nullable String start, int wanted, Duration time)
            throws InterruptedException {
        long endNanos = System.nanoTime() + time.toNanos();
        List<T> items = new ArrayList<>();
        String cursor = start;
        do {
            Page<T> page =
                    source.fetch(new PageRequest(Math.min(PageRequest.MAX_LIMIT, wanted - items.size()), cursor));
            items.addAll(page.items());
            cursor = page.nextCursor();
        } while (cursor != null && items.size() < wanted && endNanos - System.nanoTime() > 0);
        return new Page<>(items, cursor);
    }
}
