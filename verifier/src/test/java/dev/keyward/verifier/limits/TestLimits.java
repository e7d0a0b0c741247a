package dev.keyward.verifier.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.verifier.table.TableKey;
import java.time.ZoneId;
import java.util.List;

/** The limits of a subject that no replica holds. */
final class TestLimits extends SubjectLimits {
    private final String subject;
    private final List<RateLimit> limits;
    private LimitSettings settings = new LimitSettings("s", WindowCalendar.UTC, List.of());
    private int cycleDay = 1;

    TestLimits(String subject, RateLimit... limits) {
        this.subject = subject;
        this.limits = List.of(limits);
    }

    static TestLimits ofOwner(RateLimit... limits) {
        return new TestLimits("owner/s/ada", limits);
    }

    TestLimits in(String zone, int firstDay) {
        settings = new LimitSettings("s", new WindowCalendar(ZoneId.of(zone)), List.of());
        cycleDay = firstDay;
        return this;
    }

    TestLimits noticing(Integer... percents) {
        settings = new LimitSettings("s", settings.calendar(), List.of(percents));
        return this;
    }

    LimitStatus spend(Limiter limiter, long cost, long nowMillis, String... needed) {
        return limiter.admit(this, UNLIMITED, List.of(needed), cost, true, nowMillis);
    }

    long left(Limiter limiter, long nowMillis) {
        return limiter.statusOfEach(this, nowMillis).get(limits.get(0)).remaining();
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
    protected int cycleDay() {
        return cycleDay;
    }

    @Override
    protected Holder holder() {
        return new Holder("ada", null);
    }
}
