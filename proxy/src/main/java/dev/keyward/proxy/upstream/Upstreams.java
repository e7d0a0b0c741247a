package dev.keyward.proxy.upstream;

import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Spreads requests over the API's addresses in turn. */
public final class Upstreams {
    private final List<Upstream> all;
    private final AtomicInteger turn = new AtomicInteger();

    public Upstreams(List<URI> addresses) {
        this.all = addresses.stream().map(Upstream::new).toList();
    }

    /** All of them, in the order in which one request tries them. Those that lately failed come last. */
    public List<Upstream> inTurn() {
        if (all.size() == 1) {
            return all;
        }
        List<Upstream> order = new ArrayList<>();
        List<Upstream> avoided = new ArrayList<>();
        all.forEach(upstream -> (upstream.isAvoided() ? avoided : order).add(upstream));
        Collections.rotate(order, turn.getAndIncrement());
        order.addAll(avoided);
        return order;
    }
}
