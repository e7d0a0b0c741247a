package dev.keyward.verifier.limits;

import static dev.keyward.verifier.limits.TestLimits.ofOwner;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.fleet.WindowId;
import dev.keyward.schemas.keys.CalendarPeriod;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.verifier.table.TableKey;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calendar, sliding and scoped limits on one verifier, by a clock that the test sets. */
class LimitKindsTest {
    private static final RateLimit MONTHLY = new RateLimit(100, CalendarPeriod.MONTH);
    private static final long MINUTE = at("2031-05-20T10:00:00Z");

    private final Limiter limiter = new Limiter(1 << 20, () -> false);

    @ParameterizedTest
    @CsvSource(textBlock = """
            MONTH, UTC,                 1, 2031-12-01T00:00:00Z, 2032-01-01T00:00:00Z
            MONTH, UTC,                 1, 2032-02-01T00:00:00Z, 2032-03-01T00:00:00Z
            MONTH, UTC,                31, 2031-01-31T00:00:00Z, 2031-02-28T00:00:00Z
            MONTH, UTC,                31, 2031-02-28T00:00:00Z, 2031-03-31T00:00:00Z
            MONTH, UTC,                30, 2032-01-30T00:00:00Z, 2032-02-29T00:00:00Z
            MONTH, UTC,                29, 2032-02-29T00:00:00Z, 2032-03-29T00:00:00Z
            MONTH, UTC,                15, 2031-12-15T00:00:00Z, 2032-01-15T00:00:00Z
            MONTH, Europe/Berlin,       1, 2031-09-30T22:00:00Z, 2031-10-31T23:00:00Z
            MONTH, Pacific/Kiritimati,  1, 2031-04-30T10:00:00Z, 2031-05-31T10:00:00Z
            MONTH, Etc/GMT+12,         31, 2031-07-31T12:00:00Z, 2031-08-31T12:00:00Z
            DAY,   Europe/Berlin,       9, 2031-03-29T23:00:00Z, 2031-03-30T22:00:00Z
            DAY,   Europe/Berlin,       1, 2031-10-25T22:00:00Z, 2031-10-26T23:00:00Z
            DAY,   America/Sao_Paulo,   1, 2018-11-04T03:00:00Z, 2018-11-05T02:00:00Z
            DAY,   America/St_Johns,    1, 2009-11-01T02:30:00Z, 2009-11-02T03:30:00Z
            DAY,   Asia/Kathmandu,      1, 2032-02-28T18:15:00Z, 2032-02-29T18:15:00Z
            WEEK,  UTC,                 5, 2031-12-29T00:00:00Z, 2032-01-05T00:00:00Z
            WEEK,  America/New_York,    1, 2031-03-03T05:00:00Z, 2031-03-10T04:00:00Z
            """)
    void aWindowOfTheCalendarRunsFromOneLocalMidnightToAnother(
            CalendarPeriod per, String zone, int cycleDay, Instant start, Instant end) {
        TestLimits owner = ofOwner(new RateLimit(2, per)).in(zone, cycleDay);
        assertThat(owner.spend(limiter, 2, start.toEpochMilli() - 1).resetEpochSeconds())
                .isEqualTo(start.getEpochSecond());

        assertThat(owner.spend(limiter, 2, start.toEpochMilli()))
                .isEqualTo(new LimitStatus(
                        true, 2, (int) Duration.between(start, end).toSeconds(), 0, end.getEpochSecond()));
        limiter.tables.sweep(60).advance(Long.MAX_VALUE, end.toEpochMilli() - 1, count -> {});
        assertThat(owner.spend(limiter, 1, end.toEpochMilli() - 1).admitted()).isFalse();
        assertThat(owner.spend(limiter, 2, end.toEpochMilli()).admitted()).isTrue();
    }

    @Test
    void whatWasSpentStaysSpentThroughOtherPlansZonesAndBillingDays() {
        ofOwner(MONTHLY).spend(limiter, 100, MINUTE);
        assertThat(ofOwner(new RateLimit(1000, CalendarPeriod.MONTH))
                        .spend(limiter, 1, MINUTE)
                        .remaining())
                .isEqualTo(899);
        ofOwner(new RateLimit(5, 60)).spend(limiter, 1, MINUTE);

        for (int cycleDay = 1; cycleDay <= 31; cycleDay++) {
            assertThat(ofOwner(MONTHLY)
                            .in("Asia/Tokyo", cycleDay)
                            .spend(limiter, 1, MINUTE)
                            .admitted())
                    .isFalse();
        }
        assertThat(ofOwner(MONTHLY).in("UTC", 20).spend(limiter, 1, MINUTE).resetEpochSeconds())
                .isEqualTo(at("2031-06-20T00:00:00Z") / 1000);
    }

    @Test
    void theWindowBeforeCountsByTheShareThatIsWithinReach() {
        TestLimits owner = ofOwner(new RateLimit(10, 60, null, true, null));
        owner.spend(limiter, 10, MINUTE + 59_000);
        limiter.tables.sweep(60).advance(Long.MAX_VALUE, MINUTE + 60_000, count -> {});

        assertThat(owner.left(limiter, MINUTE + 60_000)).isZero();
        assertThat(owner.left(limiter, MINUTE + 75_000)).isEqualTo(2);
        assertThat(owner.spend(limiter, 5, MINUTE + 90_000).admitted()).isTrue();
        assertThat(owner.left(limiter, MINUTE + 90_000)).isZero();
        assertThat(owner.left(limiter, MINUTE + 120_000)).isEqualTo(5);
        assertThat(owner.left(limiter, MINUTE + 180_000)).isEqualTo(10);
    }

    @Test
    void aRefusalByASlidingLimitNamesTheFirstSecondThatFits() {
        Random random = new Random(1);
        TestLimits owner = ofOwner(new RateLimit(37, 60, null, true, null));
        long now = MINUTE;
        int refusals = 0;
        for (int i = 0; i < 2_000; i++) {
            long cost = 1L + random.nextInt(20);
            LimitStatus status = owner.spend(limiter, cost, now);
            if (!status.admitted()) {
                refusals++;
                long fitsAt = status.resetEpochSeconds() * 1000;
                assertThat(owner.spend(limiter, cost, Math.max(now, fitsAt - 1000))
                                .admitted())
                        .isFalse();
                assertThat(owner.spend(limiter, cost, fitsAt).admitted()).isTrue();
                now = fitsAt;
            }
            now += random.nextInt(20_000);
        }
        assertThat(refusals).isGreaterThan(100);
    }

    @Test
    void aScopedLimitCountsOnlyChecksThatNeedItsScope() {
        TestLimits owner = ofOwner(
                new RateLimit(100, CalendarPeriod.DAY),
                new RateLimit(2, null, CalendarPeriod.DAY, null, "reports:write"),
                new RateLimit(3, null, CalendarPeriod.DAY, null, "mail:send"));

        assertThat(owner.spend(limiter, 1, MINUTE, "search", "reports:write").remaining())
                .isOne();
        assertThat(owner.spend(limiter, 1, MINUTE, "reports:*").remaining()).isZero();
        assertThat(owner.spend(limiter, 1, MINUTE, "reports:write").admitted()).isFalse();
        assertThat(owner.spend(limiter, 1, MINUTE, "mail:send").remaining()).isEqualTo(2);
        assertThat(owner.spend(limiter, 1, MINUTE, "search").remaining()).isEqualTo(96);
    }

    @Test
    void eachShareOfAQuotaIsToldOnceInAWindowAndAgainForANewLimit() {
        TestLimits free = ofOwner(MONTHLY, new RateLimit(120, 60)).noticing(50, 80, 100);
        free.spend(limiter, 49, MINUTE);
        assertThat(told()).isEmpty();
        free.spend(limiter, 40, MINUTE);
        free.spend(limiter, 1, MINUTE);
        assertThat(told()).containsExactly(50, 80);

        limiter.tables.learn(
                SharedCount.of("b", "owner/s/ada", new WindowId(WindowId.MONTH, 0, 61 * 12 + 4, false), 10), MINUTE);
        assertThat(free.spend(limiter, 1, MINUTE).admitted()).isFalse();
        free.spend(limiter, 1, MINUTE);
        assertThat(told()).containsExactly(100);

        ofOwner(new RateLimit(190, CalendarPeriod.MONTH)).noticing(50, 80, 100).spend(limiter, 1, MINUTE);
        assertThat(told()).containsExactly(50);
        free.spend(limiter, 50, at("2031-06-01T00:00:00Z"));
        assertThat(told()).containsExactly(50);
    }

    @Test
    void aSubjectsFingerprintIsSipHash() {
        byte[] ofThePaper = HexFormat.of().parseHex("000102030405060708090a0b0c0d0e");

        assertThat(new TableKey().set(ofThePaper).fingerprint()).isEqualTo(0xa129ca6149be45e5L);
        assertThat(new TableKey().set(new byte[0]).fingerprint()).isEqualTo(0x726fdb47dd0e0e31L);
    }

    private List<Integer> told() {
        return Stream.generate(limiter.quotas::next)
                .takeWhile(Objects::nonNull)
                .map(QuotaPassed::percent)
                .toList();
    }

    private static long at(String time) {
        return Instant.parse(time).toEpochMilli();
    }
}
