package dev.keyward.schemas.requests;

import dev.keyward.schemas.input.TextLimits;
import dev.keyward.schemas.input.TimeParser;
import dev.keyward.schemas.keys.KeyStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which keys to list. Each part that is set must hold.
 *
 * @param text part of the name or the prefix, whatever its case, accents and width
 * @param unusedSince the key was last used, or else made, before this
 * @param idleSince the key was not used, made, imported or enabled since this, as the rule for idle keys counts
 */
public record KeyFilter(
        @Nullable String owner,
        @Nullable KeyStatus status,
        @Nullable String text,
        @Nullable Instant unusedSince,
        @Nullable Instant idleSince,
        @Nullable Instant expiresBefore,
        @Nullable Instant createdBefore) {
    public static final List<String> PARAMETERS =
            List.of("owner", "status", "q", "unusedSince", "idleSince", "expiresBefore", "createdBefore");

    public static KeyFilter read(Query query) {
        return new KeyFilter(
                query.orNull("owner", OwnerInput::name),
                query.orNull("status", value -> value.oneOf(KeyStatus.values(), KeyStatus::label)),
                query.orNull("q", value -> value.text(TextLimits.MAX_NAME_CHARACTERS)),
                query.time("unusedSince", TimeParser::startOf),
                query.time("idleSince", TimeParser::startOf),
                query.time("expiresBefore", TimeParser::startOf),
                query.time("createdBefore", TimeParser::startOf));
    }

    public static KeyFilter ofOwner(String owner) {
        return new KeyFilter(owner, null, null, null, null, null, null);
    }

    /** The keys that {@code keys.disableAfterUnusedDays} would take now. */
    public static KeyFilter ofIdle(int days, Instant now) {
        return new KeyFilter(null, KeyStatus.ACTIVE, null, null, now.minus(Duration.ofDays(days)), null, null);
    }
}
