package dev.keyward.verifier.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.RateLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimiterTest {
    private static final long MINUTE = 1_800_000_000_000L;

    private static final String KEY = "key/s/key_1";

    private final Limiter limiter = limiter();

    @Test
    void refusalsSpendNothingAndEachWindowStartsAfresh() {
        SubjectLimits key = key(new RateLimit(5, 1));

        for (int second = 0; second < 3; second++) {
            long start = MINUTE + second * 1000L;
            assertThat(IntStream.range(0, 10)
                            .filter(i ->
                                    admit(limiter, key, 1, start + i * 100L).admitted()))
                    .containsExactly(0, 1, 2, 3, 4);
        }
    }

    @Test
    void aRetryAfterTheRoundedUpWaitPasses() {
        SubjectLimits key = key(new RateLimit(1, 60));
        long now = MINUTE + 58_600;
        admit(limiter, key, 1, now);

        LimitStatus refused = admit(limiter, key, 1, now);

        assertThat(refused.secondsUntilReset(now)).isEqualTo(2);
        assertThat(admit(limiter, key, 1, now + 2000).admitted()).isTrue();
    }

    @Test
    void aCheckSpendsFromAllItsLimitsOrFromNone() {
        SubjectLimits key = key(new RateLimit(10, 60));
        SubjectLimits owner = TestLimits.ofOwner(new RateLimit(3, 3600));

        assertThat(limiter.admit(key, owner, List.of(), 2, true, MINUTE))
                .isEqualTo(new LimitStatus(true, 3, 3600, 1, MINUTE / 1000 + 3600));
        assertThat(limiter.admit(key, owner, List.of(), 2, true, MINUTE).admitted())
                .isFalse();
        assertThat(admit(limiter, key, 0, MINUTE).remaining()).isEqualTo(8);
    }

    @Test
    void ofTwoLimitsThatRefuseTheLaterResetIsNamed() {
        SubjectLimits key = key(new RateLimit(1, 1), new RateLimit(1, 60));
        admit(limiter, key, 1, MINUTE);

        assertThat(admit(limiter, key, 1, MINUTE).windowSeconds()).isEqualTo(60);
    }

    @Test
    void twoLimitsOfOneLengthAreSpentOnce() {
        SubjectLimits key = key(new RateLimit(9, 60), new RateLimit(4, 60));
        admit(limiter, key, 1, MINUTE);

        assertThat(admit(limiter, key, 1, MINUTE).remaining()).isEqualTo(2);
    }

    @Test
    void aClockThatStepsBackGivesNothingTwice() {
        SubjectLimits key = key(new RateLimit(1, 60));
        admit(limiter, key, 1, MINUTE);

        assertThat(admit(limiter, key, 1, MINUTE - 5_000).admitted()).isFalse();
    }

    @Test
    void oneVerifierIsExactUnderContentionAndSweeps() {
        SubjectLimits key = key(new RateLimit(5_000, 60));

        long admitted = IntStream.range(0, 20_000)
                .parallel()
                .filter(i -> {
                    limiter.tables.sweep(60).advance(Long.MAX_VALUE, MINUTE, count -> {});
                    return admit(limiter, key, 1, MINUTE).admitted();
                })
                .count();

        assertThat(admitted).isEqualTo(5_000);
    }

    @Test
    void aSharedCountThatIsRepeatedLateOrOfAnEndedWindowDoesNoHarm() {
        SubjectLimits key = key(new RateLimit(100, 60));
        for (long count : new long[] {30, 30, 10}) {
            limiter.tables.learn(new SharedCount("run_b", KEY, 60, MINUTE / 1000, count), MINUTE);
        }
        limiter.tables.learn(new SharedCount("run_c", KEY, 60, MINUTE / 1000 - 60, 50), MINUTE);

        assertThat(admit(limiter, key, 0, MINUTE).remaining()).isEqualTo(70);
    }

    @Test
    void aCountFromAPeerWhoseClockIsAheadAppliesWhenItsWindowBegins() {
        SubjectLimits key = key(new RateLimit(100, 60));

        limiter.tables.learn(new SharedCount("run_b", KEY, 60, MINUTE / 1000, 100), MINUTE - 200);

        assertThat(admit(limiter, key, 1, MINUTE - 100).admitted()).isTrue();
        assertThat(admit(limiter, key, 1, MINUTE).admitted()).isFalse();
    }

    @Test
    void aCountWhoseSendingFailedIsSharedAgain() {
        admit(limiter, key(new RateLimit(100, 60)), 10, MINUTE);
        OwnCount lost = nextToShare(limiter);
        assertThat(nextToShare(limiter)).isNull();

        limiter.tables.shareAgain(lost.subject(), false, lost.window());

        assertThat(nextToShare(limiter)).isEqualTo(lost);
    }

    @ParameterizedTest
    @CsvSource({"2, 5", "3, 600", "10, 600", "50, 10000", "20, 100000"})
    void withNoDelayAFleetAdmitsAtMostFivePercentMore(int size, long limit) {
        SubjectLimits key = key(new RateLimit(limit, 60));
        List<Limiter> fleet = IntStream.range(0, size).mapToObj(i -> limiter()).toList();
        fleet.forEach(member -> member.setFleetSize(size));
        Random random = new Random(limit);

        long admitted = 0;
        for (int i = 0; i < 3 * limit; i++) {
            Limiter asked = fleet.get(random.nextInt(size));
            admitted += admit(asked, key, 1, MINUTE).admitted() ? 1 : 0;
            share(asked, fleet);
        }

        assertThat(admitted).isBetween(limit, limit + limit / 20);
    }

    @Test
    void checksSpreadThinlyOverAFleetCountAgainstALaterLargeOne() {
        SubjectLimits key = key(new RateLimit(1000, 60));
        List<Limiter> fleet = IntStream.range(0, 20).mapToObj(i -> limiter()).toList();
        for (Limiter asked : fleet) {
            asked.setFleetSize(20);
            for (int i = 0; i < 24; i++) {
                assertThat(admit(asked, key, 1, MINUTE).admitted()).isTrue();
                share(asked, fleet);
            }
        }

        LimitStatus large = admit(fleet.get(0), key, 976, MINUTE);

        assertThat(large.admitted()).isFalse();
        assertThat(large.remaining()).isEqualTo(520);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 100", "2, 3, 2", "1000, 900, 1000"})
    void aFloodOfAddressesUsedTwiceResetsNoneThatSpentMore(long limit, int checks, long floodLimit) {
        List<RateLimit> limits = List.of(new RateLimit(limit, 3600));
        for (int i = 0; i < 20 * checks; i++) {
            admit(limiter, address(i % 20, limits), 1, MINUTE);
        }

        for (int n = 20; n < 30_000; n++) {
            SubjectLimits stranger = address(n, List.of(new RateLimit(floodLimit, 3600)));
            admit(limiter, stranger, 1, MINUTE);
            assertThat(admit(limiter, stranger, 1, MINUTE).remaining()).isEqualTo(floodLimit - 2);
        }

        for (int n = 0; n < 20; n++) {
            assertThat(admit(limiter, address(n, limits), 0, MINUTE).remaining())
                    .isEqualTo(Math.max(0, limit - checks));
        }
    }

    @Test
    void endedWindowsAreEvictedBeforeAnyOpenOne() {
        List<RateLimit> hourly = List.of(new RateLimit(10, 3600));
        for (int n = 1_000; n < 5_000; n++) {
            admit(limiter, address(n, List.of(new RateLimit(1, 1))), 1, MINUTE);
        }

        for (int n = 0; n < 800; n++) {
            admit(limiter, address(n, hourly), 1, MINUTE + 1000);
        }

        for (int n = 0; n < 800; n++) {
            assertThat(admit(limiter, address(n, hourly), 0, MINUTE + 1000).remaining())
                    .isEqualTo(9);
        }
    }

    @Test
    void theCountsOfManyRunsAddUpAndEndWithTheirWindow() {
        SubjectLimits key = key(new RateLimit(10_000, 60));
        admit(limiter, key, 5, MINUTE);
        for (long count = 1; count <= 2; count++) {
            for (int run = 0; run < 1000; run++) {
                limiter.tables.learn(new SharedCount("run_" + run, KEY, 60, MINUTE / 1000, count), MINUTE);
            }
        }
        limiter.tables.learn(new SharedCount("run_7", KEY, 60, MINUTE / 1000 + 60, 3), MINUTE);
        assertThat(admit(limiter, key, 0, MINUTE).remaining()).isEqualTo(7_995);

        limiter.tables.sweep(60).advance(Long.MAX_VALUE, MINUTE + 60_000, count -> {});
        limiter.tables.learn(new SharedCount("run_7", KEY, 60, MINUTE / 1000 + 60, 4), MINUTE + 60_000);

        assertThat(admit(limiter, key, 0, MINUTE + 60_000).remaining()).isEqualTo(9_996);
    }

    @Test
    void aSweepSharesLongWindowsAndForgetsEndedOnes() {
        admit(limiter, key(new RateLimit(1000, 60), new RateLimit(1000, 3600)), 1, MINUTE);

        List<OwnCount> told = new ArrayList<>();
        limiter.tables.sweep(60).advance(Long.MAX_VALUE, MINUTE + 60_000, told::add);

        assertThat(told).map(LimiterTest::named).containsExactly(new SharedCount("run_a", KEY, 3600, MINUTE / 1000, 1));
        assertThat(limiter.tables.sweep(60).windows).isOne();
    }

    @Test
    void aFloodOfAddressesTakesNoCountFromAKey() {
        SubjectLimits key = key(new RateLimit(1, 60));
        admit(limiter, key, 1, MINUTE);

        for (int n = 0; n < 30_000; n++) {
            admit(limiter, address(n, key.limits()), 1, MINUTE);
        }

        assertThat(admit(limiter, key, 1, MINUTE).admitted()).isFalse();
    }

    /** At the first format level, where counts travel by name. */
    private static Limiter limiter() {
        return new Limiter(1 << 20, () -> true);
    }

    private static OwnCount nextToShare(Limiter limiter) {
        List<OwnCount> taken = new ArrayList<>();
        limiter.tables.takeUrgent(1, taken::add);
        return taken.isEmpty() ? null : taken.get(0);
    }

    private static SharedCount named(OwnCount count) {
        return SharedCount.of("run_a", count.name(), count.window(), count.count());
    }

    private static void share(Limiter from, List<Limiter> fleet) {
        OwnCount count = nextToShare(from);
        if (count != null) {
            SharedCount told =
                    SharedCount.of("run_" + fleet.indexOf(from), count.name(), count.window(), count.count());
            fleet.stream().filter(peer -> peer != from).forEach(peer -> peer.tables.learn(told, MINUTE));
        }
    }

    private static SubjectLimits address(int n, List<RateLimit> limits) {
        return SubjectLimits.ofAddress(
                LimitSettings.NONE, IpAddress.parse("10.0." + (n >> 8) + "." + (n & 255)), null, limits);
    }

    private static SubjectLimits key(RateLimit... limits) {
        return new TestLimits(KEY, limits);
    }

    private static LimitStatus admit(Limiter limiter, SubjectLimits allowance, long cost, long nowMillis) {
        return limiter.admit(allowance, SubjectLimits.UNLIMITED, List.of(), cost, true, nowMillis);
    }
}
