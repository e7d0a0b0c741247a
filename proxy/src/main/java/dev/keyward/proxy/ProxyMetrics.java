package dev.keyward.proxy;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.metrics.Metrics;
import dev.keyward.proxy.forward.Failure;
import dev.keyward.proxy.forward.OpenRequests;
import dev.keyward.proxy.retries.RetryOutcome;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What a node's proxy has done. Its refusals are counted with the checks. */
public final class ProxyMetrics {
    private final Map<Failure, LongAdder> failures = new EnumMap<>(Failure.class);
    private final Map<RetryOutcome, LongAdder> attempts = new EnumMap<>(RetryOutcome.class);
    private final LongAdder forwarded = new LongAdder();
    private final Set<OpenRequests> proxies = ConcurrentHashMap.newKeySet();

    public ProxyMetrics(Metrics metrics) {
        Failure[] ofApi = EnumSet.complementOf(EnumSet.of(Failure.CANCELLED)).toArray(Failure[]::new);
        Stream.of(ofApi).forEach(failure -> failures.put(failure, new LongAdder()));
        metrics.counter("proxy_answers", "Answers that the API gave to the proxy.", forwarded::sum);
        metrics.counter(
                "proxy_failures",
                "Requests to which the API gave no whole answer.",
                "cause",
                ofApi,
                failure -> requireNonNull(failures.get(failure)).sum());
        Stream.of(RetryOutcome.values()).forEach(outcome -> attempts.put(outcome, new LongAdder()));
        metrics.counter(
                "proxy_idempotent_writes",
                "Writes with an idempotency key, by what became of them.",
                "outcome",
                RetryOutcome.values(),
                outcome -> requireNonNull(attempts.get(outcome)).sum());
        metrics.gauge(
                "proxy_open_requests",
                "Requests and streams under way in the proxy.",
                () -> proxies.stream().mapToInt(OpenRequests::count).sum());
    }

    void watch(OpenRequests open) {
        proxies.add(open);
    }

    void answered() {
        forwarded.increment();
    }

    void attempted(RetryOutcome outcome) {
        requireNonNull(attempts.get(outcome)).increment();
    }

    void failed(Failure failure) {
        requireNonNull(failures.get(failure)).increment();
    }
}
