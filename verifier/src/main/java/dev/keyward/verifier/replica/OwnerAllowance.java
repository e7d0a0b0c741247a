package dev.keyward.verifier.replica;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.verifier.limits.SubjectLimits;
import dev.keyward.verifier.table.TableKey;
import java.util.List;

/** An owner's plan, and the limits that its keys and logins share. */
public final class OwnerAllowance extends SubjectLimits {
    private final KnownOwner known;
    private final SpacePolicy policy;
    private final PlanPolicy plan;
    private final byte[] source;
    private final int nameAt;
    private final int nameLength;

    /** The name is in UTF-8, within {@code source}. */
    OwnerAllowance(SpacePolicy policy, KnownOwner known, byte[] source, int nameAt, int nameLength) {
        this.policy = policy;
        this.known = known;
        this.plan = policy.planOf(known);
        this.source = source;
        this.nameAt = nameAt;
        this.nameLength = nameLength;
    }

    public PlanPolicy plan() {
        return plan;
    }

    /** The day on which its months start. */
    public int cycleDay() {
        return known.cycleDay();
    }

    @Override
    public List<RateLimit> limits() {
        return requireNonNullElse(known.limits(), plan.limits());
    }

    @Override
    protected TableKey subject(TableKey into) {
        return into.set(policy.ownerSubjectPrefix).add(source, nameAt, nameLength);
    }
}
