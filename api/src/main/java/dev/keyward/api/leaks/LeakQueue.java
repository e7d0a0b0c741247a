package dev.keyward.api.leaks;

import static java.util.Objects.requireNonNull;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.LeakSource;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.LeakAction;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reports that have been answered and not yet acted on. Secrets are looked up only here, after the answer, so its
 * timing tells nothing either. A report becomes a command only if it would change a key, so a flood sends none.
 */
final class LeakQueue {
    static final Duration WORK_EVERY = Duration.ofMillis(250);

    /** Of each source, so that strangers cannot crowd out GitHub. */
    static final int MAX_REPORTS = 20_000;

    private static final Logger LOG = LoggerFactory.getLogger(LeakQueue.class);

    record Report(Digest digest, @Nullable String url, Actor actor, String requestId) {}

    private final CommandClient commands;
    private final ReadModel reads;
    private final Map<LeakSource, Deque<Report>> waiting = new EnumMap<>(LeakSource.class);

    LeakQueue(CommandClient commands, ReadModel reads) {
        this.commands = commands;
        this.reads = reads;
        Stream.of(LeakSource.values()).forEach(source -> waiting.put(source, new ArrayDeque<>()));
    }

    /** Takes all of the reports, or refuses all. */
    synchronized void add(LeakSource source, List<Report> reports) {
        Deque<Report> queue = queueOf(source);
        if (queue.size() + reports.size() > MAX_REPORTS) {
            throw Refusal.of(
                            ErrorCode.UNAVAILABLE,
                            "This node has too many leak reports waiting, and took none of these. Retry, or ask another.")
                    .retryAfter(5)
                    .exception();
        }
        queue.addAll(reports);
    }

    /** Acts on the reports until none is left, or one fails. That one stays for the next call. For one thread. */
    void work() {
        try {
            for (boolean more = true; more; ) {
                more = false;
                for (LeakSource source : LeakSource.values()) {
                    more |= sendWave(source);
                }
            }
        } catch (RefusedException outage) {
            LOG.debug("Leak reports wait: {}", outage.getMessage());
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    /** The last attempt of a node that stops. */
    void finish() {
        work();
        if (size() > 0) {
            LOG.warn("{} leak reports were taken, and may not have been acted on.", size());
        }
    }

    synchronized int size() {
        return waiting.values().stream().mapToInt(Deque::size).sum();
    }

    private boolean sendWave(LeakSource source) throws InterruptedException {
        List<Report> reports = first(source);
        if (reports.isEmpty()) {
            return false;
        }
        // The key may have been made a moment ago, on another node.
        reads.requireCaughtUp();
        CommandWave wave = new CommandWave();
        Set<Digest> seen = new HashSet<>();
        List<Report> distinct =
                reports.stream().filter(report -> seen.add(report.digest())).toList();
        for (ConfiguredSpace configured : reads.spaces()) {
            Space.Leaks leaks = configured.space().leaks();
            if (leaks == null) {
                continue;
            }
            LeakAction action = leaks.action();
            for (Report report : distinct) {
                Key key = reads.keys().withDigest(configured.space().id(), report.digest());
                if (key != null && key.takesLeakReport(report.digest(), action, Instant.now())) {
                    wave.add(
                            new ChainId(key.space(), key.owner()),
                            report.actor(),
                            report.requestId(),
                            new Action.ReportLeak(key.id(), report.digest(), action, source, report.url()),
                            () -> {});
                }
            }
        }
        if (!wave.send(commands)) {
            return false;
        }
        remove(source, reports.size());
        return true;
    }

    private synchronized List<Report> first(LeakSource source) {
        return queueOf(source).stream().limit(CommandWave.MAX_COMMANDS).toList();
    }

    private synchronized void remove(LeakSource source, int count) {
        for (int i = 0; i < count; i++) {
            queueOf(source).remove();
        }
    }

    private Deque<Report> queueOf(LeakSource source) {
        return requireNonNull(waiting.get(source));
    }
}
