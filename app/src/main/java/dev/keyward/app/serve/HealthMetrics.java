package dev.keyward.app.serve;

import dev.keyward.api.metrics.Metrics;
import dev.keyward.kafka.cluster.KafkaRefusals;
import dev.keyward.kafka.embedded.DiskReserve;
import dev.keyward.kafka.follow.StoreHealth;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The metrics of every node that say what has stopped working, and why. */
final class HealthMetrics {
    private HealthMetrics() {}

    static void add(Metrics metrics, Health health, Supplier<@Nullable LowDiskGuard> disk) {
        metrics.gauge(
                "ready",
                "1 while /readyz answers 200.",
                () -> health.failure().or(health::unreadiness).isEmpty() ? 1 : 0);
        metrics.gauge(
                "healthy",
                "1 while /healthz answers 200.",
                () -> health.failure().isEmpty() ? 1 : 0);
        metrics.gauges(
                "store_working",
                "1 while a store is complete and takes new records.",
                "store",
                () -> health.ofStores(store -> store.isWorking() ? 1 : 0));
        metrics.counters(
                "store_rebuilds",
                "Times that a store was found damaged.",
                "store",
                () -> health.ofStores(StoreHealth::rebuilds));
        metrics.counter(
                "kafka_refusals",
                "Times that Kafka was found to refuse or hold back writes.",
                "cause",
                KafkaRefusals.Cause.values(),
                KafkaRefusals::count);
        metrics.gauge(
                "broker_disk_free_bytes",
                "Room on the embedded broker's disk.",
                () -> bytes(disk.get(), DiskReserve::freeBytes));
        metrics.gauge(
                "broker_disk_low_bytes",
                "With less room than this, only revocations are taken.",
                () -> bytes(disk.get(), DiskReserve::lowBytes));
    }

    private static double bytes(@Nullable LowDiskGuard gate, ToLongFunction<DiskReserve> value) {
        return gate == null ? Double.NaN : (double) value.applyAsLong(gate.disk());
    }
}
