package dev.keyward.kafka.follow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

class StoreHealthTest {
    private long seconds;
    private final StoreHealth health = new StoreHealth("ledger", () -> TimeUnit.SECONDS.toNanos(seconds));

    @Test
    void aStoreThatFailsSoonAfterEachStartFailsTheProbeUntilItHasWorkedForAWhile() {
        for (int round = 0; round < 4; round++) {
            assertThat(health.failure()).isEmpty();
            worksFor(2);
            health.failed("/some/path");
        }
        worksFor(2);
        assertThat(health.failure().orElseThrow()).contains("ledger").doesNotContain("/some/path");
        assertThat(health.isWorking()).isFalse();

        worksFor(10);
        assertThat(health.failure()).isEmpty();
        assertThat(health.isWorking()).isTrue();
    }

    @Test
    void neitherRareFailuresNorAnOutageFailTheProbe() {
        for (int round = 0; round < 20; round++) {
            worksFor(11);
            health.failed("rare");
        }
        for (int round = 0; round < 20; round++) {
            health.interrupted("outage");
        }
        assertThat(health.failure()).isEmpty();
        assertThat(health.isWorking()).isFalse();
    }

    @Test
    void aHaltedStoreIsNotTriedAgain() {
        health.halted("It is from a later release.");
        worksFor(60);

        assertThat(health.isRetryDue()).isFalse();
        assertThat(health.failure()).contains("It is from a later release.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Corruption | block checksum mismatch in 000009.sst                               | true
            IOError    | While pread offset 0 len 4096: 000009.sst: Input/output error        | true
            IOError    | While opening MANIFEST-000005: No such file or directory             | true
            IOError    | While open a file for random read: 000009.sst: Too many open files   | false
            Corruption | Can't access /000009.sst: IO error: Too many open files              | false
            IOError    | While appending to file: 000009.sst: No space left on device         | false
            IOError    | While open a file for appending: LOG: Permission denied              | false
            IOError    | While lock file: LOCK: Resource temporarily unavailable              | false
            Busy       | Resource busy                                                        | false
            """)
    void onlyHarmToTheFilesIsDamage(Status.Code code, String message, boolean damage) {
        RocksDBException failure = new RocksDBException(message, new Status(code, Status.SubCode.None, message));

        assertThat(StoreDamage.explains(new StoreException(failure))).isEqualTo(damage);
    }

    private void worksFor(int duration) {
        health.observe(true);
        seconds += duration;
        health.observe(true);
    }
}
