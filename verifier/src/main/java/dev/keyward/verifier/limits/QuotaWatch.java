package dev.keyward.verifier.limits;

import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.verifier.table.Segment;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Notes that a quota has passed one of its space's percentages. A window remembers its last notice, so a check pays only
 * for a comparison. A run that has not yet told of a share does so at its next check, whichever run's count passed it.
 */
final class QuotaWatch {
    private static final int MAX_WAITING = 10_000;

    private final BlockingQueue<QuotaPassed> waiting = new ArrayBlockingQueue<>(MAX_WAITING);

    /** The segment stands on the limit's window. */
    void look(Segment window, SubjectLimits of, RateLimit limit, LimitStatus status) {
        List<Integer> percents = of.settings().quotaPercents();
        long used = Math.max(Window.used(window), limit.limit() - status.remaining());
        int highest = 0;
        int told = 0;
        for (int i = 0; i < percents.size(); i++) {
            int percent = percents.get(i);
            highest = Math.min(used, Window.MAX_COUNT) * 100 >= limit.limit() * percent
                    ? Math.max(highest, percent)
                    : highest;
            told = Window.notice(window) == noticeOf(limit, percent) ? percent : told;
        }
        SubjectLimits.Holder holder = highest > told ? of.holder() : null;
        if (holder == null) {
            return;
        }
        Instant resetAt = Instant.ofEpochSecond(status.resetEpochSeconds());
        for (int percent : percents) {
            if (percent > told
                    && percent <= highest
                    && !waiting.offer(new QuotaPassed(
                            of.settings().space(),
                            holder.owner(),
                            holder.keyId(),
                            limit,
                            percent,
                            Window.number(window),
                            used,
                            resetAt))) {
                return;
            }
        }
        Window.setNotice(window, noticeOf(limit, highest));
    }

    @Nullable
    QuotaPassed next() {
        return waiting.poll();
    }

    /** For one whose sending failed. */
    void tellAgain(QuotaPassed passed) {
        var unused = waiting.offer(passed);
    }

    /** It takes in the limit, so that the shares of a new plan's quota are told too. */
    private static int noticeOf(RateLimit limit, int percent) {
        return 1 + (int) ((limit.limit() * 101 + percent) % Window.MAX_NOTICE);
    }
}
