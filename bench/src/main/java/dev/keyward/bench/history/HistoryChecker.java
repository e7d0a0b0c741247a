package dev.keyward.bench.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.bench.history.Violation.Promise;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.events.Event;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Holds a history to the guarantees. It shares no rule with the product: it has a model of its own, in {@link KeyTimeline}.
 *
 * <p>A key's writes follow one another and each changes it, so its nth write that took effect must be its nth event. An
 * answer must then fit a state between the last one promised before the question was sent and the last one decided
 * before the answer came. All processes share one clock; a tie within a millisecond goes to the product.
 */
public final class HistoryChecker {
    private final History history;
    private final List<Violation> violations = new ArrayList<>();
    private final Map<String, KeyTimeline> lives = new HashMap<>();

    /** For each key, the acknowledged writes that made its states 1, 2 and so on. */
    private final Map<String, List<Write>> acknowledged = new HashMap<>();

    private HistoryChecker(History history) {
        this.history = history;
    }

    public static List<Violation> check(History history) {
        HistoryChecker checker = new HistoryChecker(history);
        checker.foldEvents();
        checker.matchWrites();
        history.looks().stream().filter(Observation::isAnswered).forEach(checker::judge);
        return checker.violations;
    }

    private void foldEvents() {
        Map<ChainId, List<Digest>> chains = new HashMap<>();
        Map<ChainId, Set<KeyId>> live = new HashMap<>();
        Map<KeyId, KeyTimeline> byId = new HashMap<>();
        for (String stored : history.events()) {
            Event event = EventCodec.decode(stored.getBytes(UTF_8));
            List<Digest> chain = chains.computeIfAbsent(event.chain(), unused -> new ArrayList<>());
            Digest previous = chain.isEmpty() ? null : chain.get(chain.size() - 1);
            if (!Objects.equals(event.previousHash(), previous) || event.sequence() != chain.size() + 1) {
                report(
                        Promise.CHAIN,
                        "Event " + event.sequence() + " of " + event.chain() + " does not follow the one before it");
            }
            chain.add(Digest.of(stored.getBytes(UTF_8)));

            Set<KeyId> held = live.computeIfAbsent(event.chain(), unused -> new HashSet<>());
            if (event.change() instanceof Change.KeyCreated created) {
                byId.put(created.keyId(), life(created.settings().name()));
                if (held.add(created.keyId()) && held.size() > history.cap()) {
                    report(
                            Promise.CAP,
                            event.chain() + " holds " + held.size() + " keys after event " + event.sequence());
                }
            } else if (event.change() instanceof Change.KeyRevoked revoked) {
                held.remove(revoked.keyId());
            }
            if (event.change() instanceof Change.OfKey change) {
                KeyTimeline life = byId.get(change.keyId());
                if (life == null) {
                    report(Promise.CHAIN, change.keyId() + " is changed, and was never created");
                } else {
                    life.add(change, event.time().toEpochMilli());
                }
            }
        }
    }

    private void matchWrites() {
        Map<String, List<Write>> byKey = history.writes().stream().collect(Collectors.groupingBy(Write::key));
        byKey.keySet().forEach(this::life);
        lives.forEach((key, life) -> match(key, byKey.getOrDefault(key, List.of()), life.steps()));
    }

    private void match(String key, List<Write> writes, List<KeyTimeline.Step> steps) {
        List<Write> matched = new ArrayList<>();
        acknowledged.put(key, matched);
        int next = 0;
        for (Write write : writes) {
            KeyTimeline.Step step =
                    next < steps.size() && steps.get(next).kind() == write.kind() ? steps.get(next) : null;
            switch (write.outcome()) {
                case ACKNOWLEDGED -> {
                    if (step == null
                            || (write.secret() != null && !write.secret().equals(step.secret()))) {
                        boolean surplus = steps.size() > writes.size();
                        report(
                                surplus ? Promise.NOT_DOUBLED : Promise.NOT_LOST,
                                write + " is not event " + (next + 1) + " of " + steps);
                        return;
                    }
                    matched.add(write);
                    next++;
                }
                case TIMED_OUT, UNANSWERED -> {
                    if (step != null) {
                        next++;
                        if (write.outcome() == Write.Outcome.TIMED_OUT
                                && write.kind().grantsAccess()
                                && step.at() > write.endedAt()) {
                            report(Promise.DEADLINE, write + " was decided at " + step.at());
                        }
                    }
                }
                case CAPPED, NOT_DONE -> {}
            }
        }
        if (next < steps.size()) {
            report(Promise.NOT_DOUBLED, "No write of " + key + " accounts for " + steps.get(next) + ": " + writes);
        }
    }

    private void judge(Observation look) {
        KeyTimeline life = life(look.key());
        int seen = life.stateAt(look.endedAt());
        while (seen >= 0 && !life.answer(seen, look.secret()).equals(look.code())) {
            seen--;
        }
        if (seen < 0) {
            report(
                    look.isCheck() && !look.code().equals("VALID") ? Promise.OUTAGE : Promise.TRUTHFUL,
                    look + " fits no state of " + life.steps());
            return;
        }
        List<Write> writes = acknowledged.getOrDefault(look.key(), List.of());
        for (Write missed : writes.subList(Math.min(seen, writes.size()), writes.size())) {
            Promise broken = promiseOf(missed, look);
            if (broken != null) {
                report(broken, look + " misses " + missed);
                return;
            }
        }
        for (Outage outage : history.outages()) {
            if (look.isCheck()
                    && outage.node().equals(look.node())
                    && look.startedAt() > outage.from() + history.maxStalenessMillis()
                    && look.endedAt() < outage.until()) {
                report(Promise.BOUNDED, look + " was answered during " + outage);
            }
        }
    }

    /** The promise by which the node had to have the write when it was asked, if any. */
    private @Nullable Promise promiseOf(Write write, Observation look) {
        if (look.startedAt() <= write.endedAt()) {
            return null;
        } else if (!look.isCheck()) {
            return Promise.READ;
        } else if (write.confirmed()) {
            return Promise.CONFIRMED;
        }
        long bound = write.endedAt() + history.maxStalenessMillis();
        return look.startedAt() > Math.min(bound, write.pending().getOrDefault(look.node(), bound))
                ? Promise.BOUNDED
                : null;
    }

    private KeyTimeline life(String key) {
        return lives.computeIfAbsent(key, unused -> new KeyTimeline());
    }

    private void report(Promise promise, String what) {
        violations.add(new Violation(promise, what));
    }
}
