package dev.keyward.proxy.replays;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a write stands, as every proxy works it out from the topic.
 *
 * <p>A claim wins if its write has had no claim for 24 hours, or was released. Claims that lost count too. So the
 * verdict rests on the last 24 hours of the topic alone, and a proxy that began to read after older records were deleted
 * reaches the same one. All times are the broker's.
 *
 * @param holder the claim that won
 * @param claimedAtMillis of the last claim, whether or not it won
 * @param heardAtMillis of the holder's last record
 * @param offset of that record
 */
public record WriteState(Claim holder, Step step, long claimedAtMillis, long heardAtMillis, long offset) {
    static final Duration KEPT = Duration.ofHours(24);

    /** Four renewals. It is less than a retry waits, so that one retry can learn of a proxy's death. */
    private static final Duration SILENCE = Duration.ofSeconds(8);

    static @Nullable WriteState after(@Nullable WriteState before, Claim claim, Step step, long atMillis, long offset) {
        if (step == Step.CLAIMED) {
            return before == null || before.isFree(atMillis)
                    ? new WriteState(claim, step, atMillis, atMillis, offset)
                    : new WriteState(before.holder, before.step, atMillis, before.heardAtMillis, before.offset);
        }
        if (step == Step.RELEASED) {
            // An attempt also withdraws a claim whose fate it never learned, and which may have lost.
            return before != null && before.holder.equals(claim) && before.step.isUnderWay() ? null : before;
        }
        // Only a winner says anything else, so it is believed even where its claim has been deleted.
        return before != null && !before.step.isUnderWay()
                ? before
                : new WriteState(claim, step, before == null ? atMillis : before.claimedAtMillis, atMillis, offset);
    }

    static WriteState decode(Digest write, byte[] stored) {
        ByteReader in = new ByteReader(stored);
        return new WriteState(Claim.read(write, in), Step.ofTag(in.tag()), in.fixed(), in.fixed(), in.varint());
    }

    /** Whether its proxy seems to have died. That lets no other attempt through, so a mistake does no harm. */
    public boolean isAbandoned(long nowMillis) {
        return step.isUnderWay() && nowMillis - heardAtMillis > SILENCE.toMillis();
    }

    boolean isFree(long nowMillis) {
        return nowMillis - claimedAtMillis >= KEPT.toMillis();
    }

    byte[] encode() {
        return holder.writeTo(new ByteWriter())
                .tag(step.tag)
                .fixed(claimedAtMillis)
                .fixed(heardAtMillis)
                .varint(offset)
                .toBytes();
    }
}
