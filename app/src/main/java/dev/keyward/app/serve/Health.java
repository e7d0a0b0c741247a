package dev.keyward.app.serve;

import dev.keyward.api.PortHandler;
import dev.keyward.kafka.follow.StoreHealth;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.verifier.Verifier;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How the parts of a node stand. Parts report here as they start. */
final class Health implements PortHandler.Condition {
    private static final Logger LOG = LoggerFactory.getLogger(Health.class);

    private final List<Supplier<Optional<String>>> failures = new CopyOnWriteArrayList<>();
    private final List<Supplier<Optional<String>>> needs = new CopyOnWriteArrayList<>();
    private final List<Supplier<Optional<String>>> checkNeeds = new CopyOnWriteArrayList<>();
    private final List<StoreHealth> stores = new CopyOnWriteArrayList<>();
    private volatile @Nullable LowDiskGuard disk;
    private volatile boolean started;
    private volatile boolean stopping;

    void need(BooleanSupplier holds, String otherwise) {
        needs.add(() -> holds.getAsBoolean() ? Optional.empty() : Optional.of(otherwise));
    }

    void watch(Verifier verifier) {
        failures.add(
                () -> verifier.failure().map(cause -> "The verifier has halted; the log says why. Restart this node."));
        stores.add(verifier.store());
        checkNeeds.add(() -> {
            try {
                verifier.requireReady();
                return verifier.isReady()
                        ? Optional.empty()
                        : Optional.of("The verifier is reading what was spent of the credits.");
            } catch (RefusedException e) {
                return Optional.of(e.refusal().message());
            }
        });
    }

    void watch(List<StoreHealth> more) {
        stores.addAll(more);
    }

    void watch(LowDiskGuard gate) {
        disk = gate;
        need(() -> !gate.takesNoWrite(), "The embedded broker's disk is full or failing, so no write is taken.");
    }

    /** One value for each store, by its name. */
    Map<String, Double> ofStores(ToDoubleFunction<StoreHealth> value) {
        return stores.stream().collect(Collectors.toMap(StoreHealth::name, value::applyAsDouble));
    }

    /** The check port's view. A full disk stops writes, and must not take the checks out of a load balancer too. */
    PortHandler.Condition ofChecks() {
        return new PortHandler.Condition() {
            @Override
            public Optional<String> failure() {
                return Health.this.failure();
            }

            @Override
            public Optional<String> unreadiness() {
                LowDiskGuard gate = disk;
                boolean diskTrouble = gate != null && (gate.isShort() || gate.takesNoWrite());
                return diskTrouble && started && !stopping ? first(checkNeeds) : Health.this.unreadiness();
            }
        };
    }

    /** What a part calls when it has stopped for good. */
    Consumer<Throwable> halting(String part) {
        return cause -> {
            LOG.error("The {} has halted. {}", part, cause.getMessage());
            failures.add(() -> Optional.of("The " + part + " has halted; the log says why. Restart this node."));
        };
    }

    void started() {
        started = true;
    }

    void stop() {
        stopping = true;
    }

    boolean isStopping() {
        return stopping;
    }

    @Override
    public Optional<String> failure() {
        return first(failures).or(this::unhealed);
    }

    @Override
    public Optional<String> unreadiness() {
        if (stopping || !started) {
            return Optional.of(stopping ? "This node is stopping." : "This node is starting, or waiting for Kafka.");
        }
        return first(needs).or(() -> first(checkNeeds)).or(this::stuckStore);
    }

    /** A restart makes no room on a disk, and would end the checks, so what a full one stops is only unready. */
    private Optional<String> unhealed() {
        LowDiskGuard gate = disk;
        if (gate == null) {
            return stuckStore();
        }
        return gate.isShort() ? Optional.empty() : gate.broker().failure().or(this::stuckStore);
    }

    private Optional<String> stuckStore() {
        return stores.stream().flatMap(store -> store.failure().stream()).findFirst();
    }

    private static Optional<String> first(List<Supplier<Optional<String>>> faults) {
        return faults.stream().flatMap(fault -> fault.get().stream()).findFirst();
    }
}
