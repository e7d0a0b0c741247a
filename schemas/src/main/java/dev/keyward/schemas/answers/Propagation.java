package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a write has come.
 *
 * @param confirmed no verifier will answer from the state before the write
 * @param verifiers how many may be answering checks, the pending ones among them
 */
public record Propagation(boolean confirmed, int verifiers, List<Pending> pending) {

    /**
     * A verifier that has not confirmed.
     *
     * @param answersUntil by then it has applied the write or stopped answering; null if it has no bound
     */
    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record Pending(
            String id, String region, @Nullable Instant answersUntil) {}
}
