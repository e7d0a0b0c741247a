package dev.keyward.cli.lists;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.schemas.answers.Page;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Walks a list. A filtered page may be short, or empty, and still have a successor: only the cursor says. */
public final class Pager {
    private static final int PAGE_ITEMS = 500;

    private Pager() {}

    /**
     * Hands over one page at a time, so that memory stays flat however long the list is. Its items are as they came.
     *
     * @return the cursor after {@code limit} items, or null if the list ended first
     */
    public static @Nullable String walk(
            ClientOptions client, ApiRequest call, long limit, Consumer<List<JsonNode>> pages) {
        ApiClient api = client.admin();
        long left = limit;
        String cursor;
        do {
            Page<JsonNode> page = Page.read(
                    api.send(call.query("limit", Math.min(left, PAGE_ITEMS))).body());
            pages.accept(page.items());
            left -= page.items().size();
            cursor = page.nextCursor();
            call.query("cursor", cursor);
            // Once a reader such as `head` has left, the rest is of no use.
        } while (cursor != null && left > 0 && !client.terminal().out().checkError());
        return cursor;
    }
}
