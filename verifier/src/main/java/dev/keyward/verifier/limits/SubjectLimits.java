package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.verifier.table.TableKey;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The limits of one subject: a key, an owner or a client address. */
public abstract class SubjectLimits {
    public static final SubjectLimits UNLIMITED = new Named("", List.of());

    private static final int ADDRESS_HASH_BYTES = 15;

    /** What the subject of each key of a space starts with. The key's id follows. */
    public static byte[] prefixOfKeys(String space) {
        return ("key/" + space + "/").getBytes(UTF_8);
    }

    /** The same for owners, whose name follows. */
    public static byte[] prefixOfOwners(String space) {
        return ("owner/" + space + "/").getBytes(UTF_8);
    }

    static SubjectLimits ofOwner(String space, String owner, List<RateLimit> limits) {
        return new Named("owner/" + space + "/" + owner, limits);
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

    public abstract List<RateLimit> limits();

    /** Writes the name under which the fleet counts. */
    protected abstract TableKey subject(TableKey into);

    boolean isOfAddress() {
        return false;
    }

    private static final class Named extends SubjectLimits {
        private final String subject;
        private final List<RateLimit> limits;

        Named(String subject, List<RateLimit> limits) {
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
        boolean isOfAddress() {
            return subject.startsWith(SharedCount.ADDRESS);
        }
    }
}
