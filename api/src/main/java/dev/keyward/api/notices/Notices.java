package dev.keyward.api.notices;

import dev.keyward.api.metrics.Metrics;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.UsageBacklog;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.verifier.fleet.Member;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Looks for what is due, once a second, and has the registry decide it. Whatever fails is found again by the next look. */
public final class Notices {
    private static final Duration LOOK_EVERY = Duration.ofSeconds(1);

    /** How long one look may go on with a backlog, so that a node can stop. */
    private static final Duration LONGEST_LOOK = Duration.ofSeconds(5);

    private final ReadModel reads;
    private final ExpiryNotices expiries;
    private final QuotaNotices quotas;
    private final CreditNotices credits;
    private final IdleKeys idleKeys;

    public Notices(UsageBacklog backlog, CommandClient commands, ReadModel reads, Fleet fleet, Verifier verifier) {
        this.reads = reads;
        this.expiries = new ExpiryNotices(commands, reads);
        this.quotas = new QuotaNotices(commands, reads, verifier);
        this.credits = new CreditNotices(commands, reads, verifier.credits());
        UsageWatch usage = new UsageWatch(
                () -> verifier.isHoldingUsage()
                        || fleet.count(Member.Status.SILENT) + fleet.count(Member.Status.EXPIRED) > 0,
                System::nanoTime);
        this.idleKeys = new IdleKeys(commands, reads, usage, backlog);
    }

    /** Looks from when the node is {@code ready}, until {@code resources} are closed. */
    public void start(BooleanSupplier ready, Metrics metrics, ResourceStack resources) {
        metrics.gauge(
                "idle_keys_wait_seconds",
                "How long the rule for idle keys has waited for usage to catch up.",
                () -> idleKeys.waited().toMillis() / 1e3);
        resources.repeat("keyward-notices", LOOK_EVERY, () -> {
            if (ready.getAsBoolean()) {
                look();
            }
        });
    }

    /** Takes the spaces in turn, a wave each, so that one's backlog does not hold up the others. */
    private void look() {
        long beganNanos = System.nanoTime();
        try {
            boolean more = true;
            while (more && System.nanoTime() - beganNanos < LONGEST_LOOK.toNanos()) {
                List<Space> spaces =
                        reads.spaces().stream().map(ConfiguredSpace::space).toList();
                more = idleKeys.disableSome(spaces, Instant.now());
                more |= quotas.giveSome();
                more |= credits.giveSome(spaces);
                for (Space space : spaces) {
                    more |= expiries.giveSome(space, Instant.now());
                }
            }
        } catch (RefusedException outage) {
            // Kafka or a local store is away, which the node's health already says.
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }
}
