package dev.keyward.verifier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.state.StateRecord;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import org.junit.jupiter.api.Test;

/** Callers choose their addresses and keys, so remembering each one would let them fill the heap. */
class FloodTest {
    private static final int TO_FILL_THE_BOUNDS = 150_000;
    private static final int MORE = 450_000;

    /** Less than any entry in a map would take. */
    private static final long MAX_BYTES_PER_CALLER = 48;

    @Test
    void distinctAddressesAndUnknownKeysTakeBoundedMemory() throws Exception {
        try (Installation installation = new Installation()) {
            Verifier verifier = installation.ready("eu-1", "eu-1");
            installation.commit(
                    new StateRecord.OfSpace(SpaceFile.read("open", Json.mapper().readTree("""
                    {"keyPrefix": "open_", "limits": {"anonymous": [{"limit": 1000, "windowSeconds": 2678400}]},
                     "gateway": {"routes": [{"path": "/", "anonymous": true}]}}"""))));

            flood(verifier, 0, TO_FILL_THE_BOUNDS);
            long filled = usedBytes();
            flood(verifier, TO_FILL_THE_BOUNDS, TO_FILL_THE_BOUNDS + MORE);

            // Buffers that are no longer used are freed on another thread.
            await().atMost(Installation.PATIENCE)
                    .untilAsserted(() -> assertThat(usedBytes() - filled).isLessThan(MORE * MAX_BYTES_PER_CALLER));
        }
    }

    private static void flood(Verifier verifier, int from, int to) {
        CheckRequest.Forwarded route = new CheckRequest.Forwarded("GET", "/", true);
        int asExpected = 0;
        for (int n = from; n < to; n++) {
            IpAddress address = IpAddress.parse("10." + (n >> 16) + "." + (n >> 8 & 255) + "." + (n & 255));
            CheckResult anonymous = verifier.check(new CheckRequest("open", Credential.Lacking.NONE)
                    .through(route)
                    .from(() -> address));
            CheckResult unknown = verifier.check(CheckRequest.ofKey("open", "open_" + n));
            if (anonymous.quota().remaining() == 999 && unknown.code() == CheckCode.UNKNOWN_KEY) {
                asExpected++;
            }
        }
        assertThat(asExpected).isEqualTo(to - from);
    }

    /** On the heap and in direct buffers. */
    private static long usedBytes() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed()
                + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                        .filter(pool -> pool.getName().equals("direct"))
                        .mapToLong(BufferPoolMXBean::getMemoryUsed)
                        .sum();
    }
}
