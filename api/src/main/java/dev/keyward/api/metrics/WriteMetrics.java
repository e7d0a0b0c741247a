package dev.keyward.api.metrics;

import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.verifier.fleet.Member;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The two waits of a write on an api node, and the fleet that the second is for. One that fails is also logged, for its request id. */
public final class WriteMetrics {
    private static final Logger LOG = LoggerFactory.getLogger(WriteMetrics.class);
    private static final double[] BUCKETS_SECONDS = {0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10};

    /** A step that blocks. */
    public interface Wait<T> {
        T get() throws InterruptedException;
    }

    private final DistributionDataPoint commandDurations;
    private final DistributionDataPoint confirmationDurations;
    private final LongAdder unanswered = new LongAdder();
    private final LongAdder unconfirmed = new LongAdder();

    public WriteMetrics(Metrics metrics, Fleet fleet) {
        this.commandDurations = metrics.histogram(
                "command_duration_seconds",
                "The time from sending a command to the registry's reply. Imports are left out.",
                BUCKETS_SECONDS);
        this.confirmationDurations = metrics.histogram(
                "confirmation_duration_seconds",
                "The time that a stored write waited for the verifiers.",
                BUCKETS_SECONDS);
        metrics.counter(
                "unanswered_commands",
                "Commands that Kafka did not take, or to which no registry replied in time.",
                unanswered::sum);
        metrics.counter(
                "unconfirmed_writes",
                "Writes that were stored, but not confirmed by every verifier.",
                unconfirmed::sum);
        metrics.gauge(
                "verifiers",
                "The verifiers that this api node knows of.",
                "status",
                Member.Status.values(),
                fleet::count);
    }

    public <T> T command(Wait<T> sending) throws InterruptedException {
        long began = System.nanoTime();
        try {
            T reply = sending.get();
            commandDurations.observe(secondsSince(began));
            return reply;
        } catch (RefusedException noReply) {
            unanswered.increment();
            // The cause is logged once, where it is found.
            LOG.warn(
                    "A command got no reply. Its caller was told {}.",
                    noReply.refusal().code());
            throw noReply;
        }
    }

    public Propagation confirmation(Wait<Propagation> confirming) throws InterruptedException {
        long began = System.nanoTime();
        Propagation propagation = confirming.get();
        confirmationDurations.observe(secondsSince(began));
        if (!propagation.confirmed()) {
            unconfirmed.increment();
            LOG.warn(
                    "A write is stored, but not confirmed. Pending: {}",
                    propagation.pending().stream().map(Propagation.Pending::id).toList());
        }
        return propagation;
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
