package dev.keyward.verifier.limits;

import dev.keyward.schemas.keys.Address;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.RateLimit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The limits of one subject: a key, an owner or a client address. */
public abstract class Allowance {
    public static final Allowance UNLIMITED = new Named("", List.of());

    static final String ADDRESS = "address/";

    private final List<RateLimit> limits;

    /** The {@link Limiter}'s way to the subject's counts. Threads may race for it, since it is only a hint. */
    @Nullable
    Meter meter;

    protected Allowance(List<RateLimit> limits) {
        this.limits = limits;
    }

    public static Allowance ofOwner(String space, String owner, List<RateLimit> limits) {
        return limits.isEmpty() ? UNLIMITED : new Named("owner/" + space + "/" + owner, limits);
    }

    /** Callers whose address is unknown share one allowance. */
    public static Allowance ofAddress(String space, @Nullable Address address, List<RateLimit> limits) {
        return new Named(ADDRESS + space + "/" + (address == null ? "-" : address.network()), limits);
    }

    public final List<RateLimit> limits() {
        return limits;
    }

    /** The name under which the fleet counts. It is asked for seldom, and need not be kept. */
    protected abstract String subject();

    protected static String subjectOfKey(String space, KeyId key) {
        return "key/" + space + "/" + key.value();
    }

    private static final class Named extends Allowance {
        private final String subject;

        Named(String subject, List<RateLimit> limits) {
            super(limits);
            this.subject = subject;
        }

        @Override
        protected String subject() {
            return subject;
        }
    }
}
