package dev.keyward.verifier.limits;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.state.InstallationLevel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The limits of one subject: a key, an owner or a client address. */
public abstract class SubjectLimits {
    public static final SubjectLimits UNLIMITED = new Named("", List.of());

    private static final int ADDRESS_HASH_BYTES = 15;

    private final List<RateLimit> limits;

    /** The {@link Limiter}'s way to the subject's counts. Threads may race for it, since it is only a hint. */
    @Nullable
    WindowCounters meter;

    protected SubjectLimits(List<RateLimit> limits) {
        this.limits = limits;
    }

    public static SubjectLimits ofOwner(String space, String owner, List<RateLimit> limits) {
        return limits.isEmpty() ? UNLIMITED : new Named("owner/" + space + "/" + owner, limits);
    }

    /**
     * Callers whose address is unknown share one allowance. The fleet counts under a salted hash, except at the first
     * format level, whose nodes would not know it for the same caller.
     */
    public static SubjectLimits ofAddress(
            String space, @Nullable IpAddress address, @Nullable InstallationLevel level, List<RateLimit> limits) {
        String network = address == null ? "-" : address.network();
        if (level != null) {
            byte[] salted = new ByteWriter()
                    .raw(level.addressSalt().toBytes())
                    .text(space)
                    .text(network)
                    .toBytes();
            network = Base32.encode(Arrays.copyOf(Digest.of(salted).toBytes(), ADDRESS_HASH_BYTES));
        }
        return new Named(SharedCount.ADDRESS + space + "/" + network, limits);
    }

    public final List<RateLimit> limits() {
        return limits;
    }

    /** The name under which the fleet counts. It is asked for seldom, and need not be kept. */
    protected abstract String subject();

    protected static String subjectOfKey(String space, KeyId key) {
        return "key/" + space + "/" + key.value();
    }

    private static final class Named extends SubjectLimits {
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
