package dev.keyward.bench.faults;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Something done to a process, for a time. It is over once the process is in service again.
 *
 * @param index which one of its role
 */
public record Fault(Role role, int index, Kind kind, long millis) {
    /** The processes of the run. */
    public enum Role {
        BROKER(3),
        REGISTRY(2),
        API(2),
        VERIFIER(3);

        final int count;

        Role(int count) {
            this.count = count;
        }

        String nameOf(int index) {
            return name().toLowerCase(Locale.ROOT) + "-" + (index + 1);
        }
    }

    /** What is done. */
    enum Kind {
        /** SIGKILL, and a start on the same disk. */
        KILL,
        /** SIGKILL, and a start on an empty disk. */
        WIPE,
        /** SIGTERM, and a start. */
        STOP,
        /** SIGSTOP, and SIGCONT. */
        PAUSE,
        /** Its bytes are held back, and arrive late. A broker is cut off from its clients, not from its peers. */
        CUT,
        /** Its bytes are held back, and then lost with their connections. */
        DROP,
        /** It is cut off, then killed and started again while it still is. */
        CUT_AND_KILL,
        /** A broker is cut off from the controllers, and is deposed without knowing it. Its clients still reach it. */
        ISOLATE,
        /** All brokers are paused. */
        PAUSE_ALL,
        /** All brokers are killed. */
        KILL_ALL
    }

    /** Deals faults from a shuffled deck, so that a run of some length has every kind, on every role that it fits. */
    static List<Fault> plan(long seed, int count, Duration maxStaleness) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        List<Fault> plan = new ArrayList<>();
        while (plan.size() < count) {
            List<Fault> deck = new ArrayList<>();
            for (Role role : Role.values()) {
                for (Kind kind : kindsFor(role)) {
                    // What leaves the process alive lasts past the bound about half of the time.
                    boolean restarts = EnumSet.of(Kind.KILL, Kind.WIPE, Kind.STOP, Kind.KILL_ALL)
                            .contains(kind);
                    long millis = 200 + random.nextLong(restarts ? 2_000 : 2 * maxStaleness.toMillis());
                    // It takes the controllers some seconds to replace a broker.
                    millis += kind == Kind.ISOLATE ? 10_000 : 0;
                    deck.add(new Fault(role, random.nextInt(role.count), kind, millis));
                }
            }
            Collections.shuffle(deck, random);
            plan.addAll(deck);
        }
        return List.copyOf(plan.subList(0, count));
    }

    /** The cards of one deck. Verifiers have the most, since the guarantees are about what they answer. */
    private static List<Kind> kindsFor(Role role) {
        Map<Kind, Integer> cards = new EnumMap<>(
                switch (role) {
                    case BROKER ->
                        Map.of(
                                Kind.KILL,
                                1,
                                Kind.WIPE,
                                1,
                                Kind.PAUSE,
                                1,
                                Kind.CUT,
                                1,
                                Kind.ISOLATE,
                                1,
                                Kind.PAUSE_ALL,
                                1,
                                Kind.KILL_ALL,
                                1);
                    case REGISTRY ->
                        Map.of(Kind.KILL, 2, Kind.WIPE, 1, Kind.STOP, 1, Kind.PAUSE, 2, Kind.CUT, 1, Kind.DROP, 1);
                    case API ->
                        Map.of(Kind.KILL, 1, Kind.WIPE, 1, Kind.STOP, 1, Kind.PAUSE, 3, Kind.CUT, 3, Kind.DROP, 2);
                    case VERIFIER ->
                        Map.of(
                                Kind.KILL,
                                2,
                                Kind.WIPE,
                                2,
                                Kind.STOP,
                                1,
                                Kind.PAUSE,
                                7,
                                Kind.CUT,
                                7,
                                Kind.DROP,
                                4,
                                Kind.CUT_AND_KILL,
                                1);
                });
        return cards.entrySet().stream()
                .flatMap(card -> Collections.nCopies(card.getValue(), card.getKey()).stream())
                .toList();
    }

    /** Faults with the same target never overlap. The brokers are one target: Kafka promises to survive losing one. */
    String target() {
        return role == Role.BROKER ? "brokers" : role.nameOf(index);
    }

    @Override
    public String toString() {
        String whom = kind == Kind.PAUSE_ALL || kind == Kind.KILL_ALL ? target() : role.nameOf(index);
        return kind + " " + whom + " for " + millis + " ms";
    }
}
