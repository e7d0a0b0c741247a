package dev.keyward.verifier.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.verifier.limits.LimitSettings;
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

    @Override
    protected LimitSettings settings() {
        return policy.limitSettings();
    }

    @Override
    protected Holder holder() {
        return new Holder(new String(source, nameAt, nameLength, UTF_8), null);
    }

    @Override
    protected int cycleDay() {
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
