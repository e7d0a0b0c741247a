package dev.keyward.bench.history;

import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.Digest;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A key's states as the events tell them. State 0 is the time before it was made, and state n follows its nth event. */
final class KeyTimeline {
    /** One event, and the key after it. */
    record Step(Write.Kind kind, long at, Digest secret, boolean enabled, boolean revoked) {}

    private final List<Step> steps = new ArrayList<>();

    List<Step> steps() {
        return steps;
    }

    void add(Change change, long at) {
        if (change instanceof Change.KeyCreated created) {
            steps.add(new Step(Write.Kind.CREATE, at, created.digest(), true, false));
            return;
        }
        Step last = steps.get(steps.size() - 1);
        if (change instanceof Change.KeyRotated rotated) {
            steps.add(new Step(Write.Kind.ROTATE, at, rotated.digest(), last.enabled(), last.revoked()));
        } else if (change instanceof Change.KeyUpdated updated) {
            boolean enabled = updated.changes().path("enabled").asBoolean();
            steps.add(new Step(
                    enabled ? Write.Kind.ENABLE : Write.Kind.DISABLE, at, last.secret(), enabled, last.revoked()));
        } else {
            steps.add(new Step(Write.Kind.REVOKE, at, last.secret(), last.enabled(), true));
        }
    }

    /** The last state that had been decided by then. */
    int stateAt(long time) {
        return (int) steps.stream().takeWhile(step -> step.at() <= time).count();
    }

    /** What a node in a state must answer: to a check of a secret, or without one to a read. */
    String answer(int state, @Nullable Digest secret) {
        if (state == 0) {
            return secret == null ? "NOT_FOUND" : "UNKNOWN_KEY";
        }
        Step step = steps.get(state - 1);
        if (secret == null) {
            return step.revoked() ? "revoked" : step.enabled() ? "active" : "disabled";
        }
        if (!secret.equals(step.secret())) {
            boolean retired = steps.subList(0, state).stream()
                    .anyMatch(earlier -> earlier.secret().equals(secret));
            return retired ? "REVOKED" : "UNKNOWN_KEY";
        }
        return step.revoked() ? "REVOKED" : step.enabled() ? "VALID" : "DISABLED";
    }
}
