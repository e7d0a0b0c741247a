package dev.keyward.verifier.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableMemoryTest {
    @Test
    void aTableGoesOnWhenOthersHaveTakenAllDirectMemory() throws Exception {
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx32m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Starved.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8)).contains("added 20000");
        assertThat(jvm.waitFor()).isZero();
    }

    static final class Starved {
        private static final List<ByteBuffer> TAKEN = new ArrayList<>();

        private Starved() {}

        public static void main(String[] arguments) {
            try {
                while (true) {
                    TAKEN.add(ByteBuffer.allocateDirect(4096));
                }
            } catch (OutOfMemoryError usedUp) {
                System.out.println("took " + TAKEN.size());
            }
            OffHeapTable table = new OffHeapTable(8 << 20);
            int added = 0;
            for (int n = 0; n < 20_000; n++) {
                TableKey key = new TableKey().set(("key" + n).getBytes(UTF_8));
                added += table.segmentOf(key).add(key, 0, 100, true) ? 1 : 0;
            }
            System.out.println("added " + added);
        }
    }
}
