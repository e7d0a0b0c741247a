package dev.keyward.verifier.fleet;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.SharedRoundTrip;
import dev.keyward.schemas.fleet.Requirement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Appends a writer's {@link Requirement}s to the fleet topic. Concurrent writes share one record. */
public final class RequirementWriter {
    private final SharedRoundTrip<Long> appending;
    private Offsets required = new Offsets(List.of());

    /** @param append appends to the fleet topic, and gives the acknowledged offset */
    public RequirementWriter(String key, String stateTopicId, Function<Requirement, CompletableFuture<Long>> append) {
        this.appending = new SharedRoundTrip<>(
                () -> append.apply(new Requirement(key, stateTopicId, required().byPartition())));
    }

    /** Requires a committed position of every verifier that joins from now on. The marks take in all who joined before. */
    public CompletableFuture<Roster.Marks> require(Offsets position) {
        synchronized (this) {
            required = required.max(position);
        }
        return appending.ask().thenApply(offset -> new Roster.Marks(position, offset + 1));
    }

    private synchronized Offsets required() {
        return required;
    }
}
