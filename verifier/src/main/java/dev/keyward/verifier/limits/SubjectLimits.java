package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.verifier.table.TableKey;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The limits of one subject: a key, an owner or a client address. */
public abstract class SubjectLimits {
    public static final SubjectLimits UNLIMITED = new Named("", LimitSettings.NONE, List.of());

    private static final int ADDRESS_HASH_BYTES = 15;

    /** What the subject of each key of a space starts with. The key's id follows. */
    public static byte[] prefixOfKeys(String space) {
        return ("key/" + space + "/").getBytes(UTF_8);
    }

    /** The same for owners, whose name follows. */
    public static byte[] prefixOfOwners(String space) {
        return ("owner/" + space + "/").getBytes(UTF_8);
    }

    /**
     * Callers whose address is unknown share one allowance. The fleet counts under a salted hash, except at the first
     * format level, whose nodes would not know it for the same caller.
     */
    public static SubjectLimits ofAddress(
            LimitSettings settings,
            @Nullable IpAddress address,
            @Nullable InstallationLevel level,
            List<RateLimit> limits) {
        String space = settings.space();
        String network = address == null ? "-" : address.network();
        if (level != null) {
            byte[] salted = new ByteWriter()
                    .raw(level.addressSalt().toBytes())
                    .text(space)
                    .text(network)
                    .toBytes();
            network = Base32.encode(Arrays.copyOf(Digest.of(salted).toBytes(), ADDRESS_HASH_BYTES));
        }
        return new Named(SharedCount.ADDRESS + space + "/" + network, settings, limits);
    }

    public abstract List<RateLimit> limits();

    /** The same subject, with only its limits that have {@code windowSeconds}. */
    public SubjectLimits withoutCalendar() {
        List<RateLimit> others =
                limits().stream().filter(limit -> limit.per() == null).toList();
        return others.size() == limits().size()
                ? this
                : new Named(new String(subject(new TableKey()).toBytes(), UTF_8), settings(), others);
    }

    /** Writes the name under which the fleet counts. */
    protected abstract TableKey subject(TableKey into);

    protected abstract LimitSettings settings();

    /** The day on which its months start. */
    protected int cycleDay() {
        return 1;
    }

    /** Whom a notice of its quota names; null if it gets none. */
    protected @Nullable Holder holder() {
        return null;
    }

    /** An owner, and one of its keys if the limits are that key's. */
    public record Holder(String owner, @Nullable KeyId keyId) {}

    boolean isOfAddress() {
        return false;
    }

    private static final class Named extends SubjectLimits {
        private final String subject;
        private final List<RateLimit> limits;
        private final LimitSettings settings;

        Named(String subject, LimitSettings settings, List<RateLimit> limits) {
            this.settings = settings;
            this.subject = subject;
            this.limits = limits;
        }

        @Override
        public List<RateLimit> limits() {
            return limits;
        }

        @Override
        protected TableKey subject(TableKey into) {
            return into.set(subject.getBytes(UTF_8));
        }

        @Override
        protected LimitSettings settings() {
            return settings;
        }

        @Override
        boolean isOfAddress() {
            return subject.startsWith(SharedCount.ADDRESS);
        }
    }
}
