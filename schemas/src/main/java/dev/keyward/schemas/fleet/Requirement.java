package dev.keyward.schemas.fleet;

import dev.keyward.schemas.keys.Base32;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code fleet} topic, by which an api node tells verifiers that join later what they must have. Each
 * says all that the earlier ones with its key did, so compaction loses nothing.
 *
 * <p>It is stored as an {@link Announcement} whose bound ended a day before it was made. Release 0.1 neither counts nor
 * lists such a run, whereas it would take a record that it cannot read for a verifier that confirms nothing.
 *
 * @param key one run of one api node
 * @param positions by partition of {@code state}, the offset below which a verifier must have applied everything
 */
public record Requirement(String key, String stateTopicId, List<Long> positions) {
    private static final String KEY_PREFIX = "required_";
    private static final long LONG_EXPIRED_MILLIS = -Duration.ofDays(1).toMillis();

    public static String newKey() {
        return KEY_PREFIX + Base32.random(20);
    }

    /** Whether a record with this key is a requirement, and not a verifier's. */
    public static boolean isKey(String key) {
        return key.startsWith(KEY_PREFIX);
    }

    /** Reads a record, or throws {@link UnreadableRecordException}. */
    public static Requirement decode(byte @Nullable [] stored) {
        Announcement form = Announcement.CODEC.decode(stored);
        return new Requirement(form.run(), form.stateTopicId(), form.positions());
    }

    public Announcement asAnnouncement() {
        return new Announcement("", key, "", true, LONG_EXPIRED_MILLIS, stateTopicId, positions, null, null);
    }
}
