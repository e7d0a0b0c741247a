package dev.keyward.api.metrics;

import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Serves {@code /metrics}. No label holds a key or an owner, since the route needs no credential. */
public final class Metrics implements HttpHandler {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private boolean hasJvmMetrics;

    /** Adds {@code keyward_<name>}. */
    public void gauge(String name, String help, DoubleSupplier value) {
        GaugeWithCallback.builder()
                .name("keyward_" + name)
                .help(help)
                .callback(sample -> sample.call(value.getAsDouble()))
                .register(registry);
    }

    /** Adds {@code keyward_<name>}, with a series for each constant, named in lower case. */
    public <E extends Enum<E>> void gauge(
            String name, String help, String label, E[] constants, ToDoubleFunction<E> value) {
        gauges(name, help, label, () -> byName(constants, value));
    }

    /** Adds {@code keyward_<name>}, with a series for each entry. */
    public void gauges(String name, String help, String label, Supplier<Map<String, Double>> values) {
        GaugeWithCallback.builder()
                .name("keyward_" + name)
                .help(help)
                .labelNames(label)
                .callback(sample -> values.get().forEach((series, value) -> sample.call(value, series)))
                .register(registry);
    }

    /** Adds {@code keyward_<name>_total}, with a series for each constant, named in lower case. */
    public <E extends Enum<E>> void counter(
            String name, String help, String label, E[] constants, ToDoubleFunction<E> value) {
        counters(name, help, label, () -> byName(constants, value));
    }

    /** Adds {@code keyward_<name>_total}, with a series for each entry. */
    public void counters(String name, String help, String label, Supplier<Map<String, Double>> values) {
        CounterWithCallback.builder()
                .name("keyward_" + name + "_total")
                .help(help)
                .labelNames(label)
                .callback(sample -> values.get().forEach((series, value) -> sample.call(value, series)))
                .register(registry);
    }

    /** Adds {@code keyward_<name>_total}. */
    public void counter(String name, String help, DoubleSupplier value) {
        CounterWithCallback.builder()
                .name("keyward_" + name + "_total")
                .help(help)
                .callback(sample -> sample.call(value.getAsDouble()))
                .register(registry);
    }

    /** Adds {@code keyward_<name>}. */
    DistributionDataPoint histogram(String name, String help, double[] upperBounds) {
        return Histogram.builder()
                .name("keyward_" + name)
                .help(help)
                .classicOnly()
                .classicUpperBounds(upperBounds)
                .withoutExemplars()
                .register(registry);
    }

    void add(Collector metric) {
        registry.register(metric);
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) throws IOException {
        if (exchange.isInIoThread()) {
            exchange.dispatch(this);
            return;
        }
        addJvmMetrics();
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, registry.scrape());
        exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, PrometheusTextFormatWriter.CONTENT_TYPE);
        exchange.getResponseSender().send(ByteBuffer.wrap(text.toByteArray()));
    }

    private static <E extends Enum<E>> Map<String, Double> byName(E[] constants, ToDoubleFunction<E> value) {
        return Stream.of(constants)
                .collect(Collectors.toMap(constant -> constant.name().toLowerCase(Locale.ROOT), value::applyAsDouble));
    }

    /** On the first scrape, to keep them out of the start-up time. */
    private synchronized void addJvmMetrics() {
        if (!hasJvmMetrics) {
            hasJvmMetrics = true;
            JvmMetrics.builder().register(registry);
        }
    }
}
