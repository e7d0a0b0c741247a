package dev.keyward.registry.readmodel;

import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.requests.PageRequest;
import java.util.List;
import java.util.function.Function;

/** Pages of a list that is short enough to be held whole. */
public final class InMemoryPaging {
    private InMemoryPaging() {}

    /** One page of a short list that is sorted by {@code id}. */
    public static <T> Page<T> page(List<T> sorted, Function<T, String> id, PageRequest paging) {
        String after = Cursors.read(paging, 'n', ByteReader::text);
        List<T> rest = sorted.stream()
                .filter(item -> after == null || id.apply(item).compareTo(after) > 0)
                .toList();
        PageMemoryLimit room = new PageMemoryLimit();
        int count = 0;
        while (count < Math.min(rest.size(), paging.limit()) && !room.isFull()) {
            room.take(Json.bytes(rest.get(count++)));
        }
        if (count == rest.size()) {
            return new Page<>(rest, null);
        }
        List<T> items = rest.subList(0, count);
        return new Page<>(items, Cursors.write('n', out -> out.text(id.apply(items.get(items.size() - 1)))));
    }
}
