package dev.keyward.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class SharedRoundTripTest {
    private final List<CompletableFuture<String>> roundTrips = new ArrayList<>();
    private final SharedRoundTrip<String> question = new SharedRoundTrip<>(() -> {
        roundTrips.add(new CompletableFuture<>());
        return roundTrips.get(roundTrips.size() - 1);
    });

    @Test
    void lateCallersShareTheNextRoundTripAndNeverTheOneUnderWay() {
        CompletableFuture<String> first = question.ask();
        CompletableFuture<String> second = question.ask();
        CompletableFuture<String> third = question.ask();

        roundTrips.get(0).complete("old");
        assertThat(first).isCompletedWithValue("old");
        assertThat(second).isNotDone();

        roundTrips.get(1).complete("new");
        assertThat(second).isCompletedWithValue("new");
        assertThat(third).isCompletedWithValue("new");
        assertThat(roundTrips).hasSize(2);
    }

    @Test
    void aFailureEndsOneRoundTripOnly() {
        CompletableFuture<String> first = question.ask();
        CompletableFuture<String> second = question.ask();

        roundTrips.get(0).completeExceptionally(new TimeoutException());
        roundTrips.get(1).complete("answer");

        assertThat(first).isCompletedExceptionally();
        assertThat(second).isCompletedWithValue("answer");
    }
}
