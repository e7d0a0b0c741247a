package dev.keyward.proxy.replays;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.kafka.follow.StoreBatch;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayIndexTest {
    private static final long DAY = WriteState.KEPT.toMillis();

    private final Claim first = attempt();
    private final Claim second = attempt();
    private final Claim third = attempt();
    private LocalStore store;
    private ReplayIndex index;
    private long offset;

    @BeforeEach
    void open(@TempDir Path folder) {
        store = LocalStore.openOrRebuild(folder, 1 << 20);
        index = new ReplayIndex(store, 0);
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void theFirstClaimHoldsUntilItsOwnRelease() {
        given(first, Step.CLAIMED, 0);
        given(second, Step.CLAIMED, 1);
        given(second, Step.RELEASED, 2);
        assertThat(state().holder()).isEqualTo(first);

        given(first, Step.RELEASED, 3);
        given(third, Step.CLAIMED, 4);
        assertThat(state().holder()).isEqualTo(third);
    }

    @Test
    void anAnswerHoldsForADay() {
        given(first, Step.CLAIMED, 0);
        given(first, Step.ANSWERED, 5);
        given(first, Step.RELEASED, 6);
        assertThat(state().isFree(DAY - 1)).isFalse();

        given(second, Step.CLAIMED, DAY);
        assertThat(state().holder()).isEqualTo(second);
    }

    @Test
    void aReaderThatMissedTheWinnerJudgesLaterClaimsAlike() {
        WriteState sawAll =
                WriteState.after(WriteState.after(null, first, Step.CLAIMED, 0, 0), second, Step.CLAIMED, 10, 1);
        WriteState cameLate = WriteState.after(null, second, Step.CLAIMED, 10, 1);

        for (long at : new long[] {DAY + 9, DAY + 10}) {
            assertThat(Stream.of(sawAll, cameLate)
                            .map(before -> WriteState.after(before, third, Step.CLAIMED, at, 2)
                                    .holder()
                                    .equals(third)))
                    .containsOnly(at == DAY + 10);
        }
    }

    @Test
    void silenceFreesNothingAndALateAnswerCounts() {
        given(first, Step.CLAIMED, 0);
        given(first, Step.RUNNING, 5_000);
        assertThat(state().isAbandoned(13_000)).isFalse();
        assertThat(state().isAbandoned(13_001)).isTrue();

        given(second, Step.CLAIMED, 60_000);
        given(first, Step.ANSWERED, 70_000);
        assertThat(state()).extracting(WriteState::holder, WriteState::step).containsExactly(first, Step.ANSWERED);
    }

    @Test
    void itForgetsOnlyWhatTheTopicHas() {
        given(first, Step.CLAIMED, 0);
        given(first, Step.ANSWERED, 1);
        WriteState answered = state();

        assertThat(index.forgetBelow(1)).isFalse();
        assertThat(index.sealedAnswer(state())).containsExactly(7);

        assertThat(index.forgetBelow(2)).isFalse();
        assertThat(state()).isNull();
        assertThat(index.sealedAnswer(answered)).isEmpty();
    }

    private void given(Claim claim, Step step, long atMillis) {
        ReplayRecord record = new ReplayRecord(claim, step, step == Step.ANSWERED ? new byte[] {7} : new byte[0]);
        StoreBatch batch = new StoreBatch(store::get);
        index.apply(
                new ConsumerRecord<>(
                        "replays",
                        0,
                        offset++,
                        atMillis,
                        TimestampType.LOG_APPEND_TIME,
                        0,
                        0,
                        record.key(),
                        record.value(),
                        new RecordHeaders(),
                        Optional.empty()),
                batch);
        store.write(batch);
        index.applied(new Offsets(List.of(offset)));
    }

    private WriteState state() {
        return index.find(first.write());
    }

    private static Claim attempt() {
        return Claim.of("shop", "ann", "order-1", "POST", "/orders");
    }
}
