package dev.keyward.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The record {@code alive}, as literal bytes. Nodes of two releases must hear each other, or both would send. */
class BeatFormatTest {
    @Test
    void aBeatIsReadAsItWasStored() {
        String stored = "{\"v\":2,\"run\":\"run\",\"sentNanos\":-9007199254740993}";
        ProgressLog.Beat beat = new ProgressLog.Beat("run", -9_007_199_254_740_993L);

        assertThat(ProgressLog.ALIVE).isEqualTo("alive");
        assertThat(new String(ProgressLog.BEATS.encode(beat), UTF_8)).isEqualTo(stored);
        assertThat(ProgressLog.BEATS.decode(stored.getBytes(UTF_8))).isEqualTo(beat);
    }
}
