package dev.keyward.registry.archive.audit;

import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Vouches for all events up to a time, however they are partitioned and whatever follows them.
 *
 * @param hash the SHA-256 over the hash that each chain ended with at that time, the chains sorted by the bytes of
 *     {@link ChainId#recordKey}
 */
public record Checkpoint(Instant time, long events, Digest hash) {
    private static final Pattern FORM = Pattern.compile("kwc1/([^/]+)/(\\d{1,18})/(\\p{XDigit}{64})");

    public static Optional<Checkpoint> parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        try {
            return parts.matches()
                    ? Optional.of(new Checkpoint(
                            Instant.parse(parts.group(1)),
                            Long.parseLong(parts.group(2)),
                            Digest.fromHex(parts.group(3))))
                    : Optional.empty();
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    @Override
    public String toString() {
        return "kwc1/" + time + "/" + events + "/" + hash.toHex();
    }
}
