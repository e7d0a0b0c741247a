package dev.keyward.bench.cluster;

import java.util.List;
import java.util.stream.Collectors;

/** One region's or one node's way to the brokers: a proxy before each. */
public record NetworkLink(List<FaultyProxy> proxies) {
    public String bootstrapServers() {
        return proxies.stream().map(proxy -> Brokers.address(proxy.port())).collect(Collectors.joining(","));
    }

    public void cut() {
        proxies.forEach(FaultyProxy::cut);
    }

    public void heal() {
        proxies.forEach(FaultyProxy::heal);
    }

    public void dropConnections() {
        proxies.forEach(FaultyProxy::dropConnections);
    }
}
