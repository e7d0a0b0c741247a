package dev.keyward.kafka.cluster;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Finds the allowed number that is nearest to a refused one, for a cluster that only answers yes or no. */
final class AllowedValueSearch {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");
    private static final int MOST_HINTS = 8;
    private static final int MOST_DOUBLINGS = 12;

    /** Whether the cluster allows a value. */
    interface Question {
        boolean allows(String value) throws ExecutionException, InterruptedException;
    }

    /** What was found before, by setting and refused value. Several topics want the same, and each question is a round trip. */
    private final Map<String, Optional<String>> known = new HashMap<>();

    /**
     * Nothing, if the setting is no number or no value is allowed.
     *
     * @param hints text that may hold the bound, in any words. Its numbers are only tried, never believed
     */
    Optional<String> find(String setting, String refused, String hints, Question question)
            throws ExecutionException, InterruptedException {
        if (!NUMBER.matcher(refused).matches()) {
            return Optional.empty();
        }
        String key = setting + "=" + refused;
        Optional<String> earlier = known.getOrDefault(key, Optional.empty());
        if (!known.containsKey(key) || (earlier.isPresent() && !question.allows(earlier.get()))) {
            known.put(key, search(Long.parseLong(refused), hints, question));
        }
        return known.getOrDefault(key, Optional.empty());
    }

    private static Optional<String> search(long refused, String hints, Question question)
            throws ExecutionException, InterruptedException {
        for (long guess : guesses(refused, hints)) {
            if (question.allows(Long.toString(guess))) {
                return Optional.of(Long.toString(bound(refused, guess, question)));
            }
        }
        return Optional.empty();
    }

    private static List<Long> guesses(long refused, String hints) {
        LongStream hinted =
                NUMBER.matcher(hints).results().limit(MOST_HINTS).mapToLong(found -> Long.parseLong(found.group()));
        LongStream ladder = LongStream.rangeClosed(1, MOST_DOUBLINGS)
                .flatMap(doublings -> LongStream.of(refused << doublings, refused >> doublings));
        return LongStream.concat(hinted, ladder)
                .filter(guess -> guess > 0 && guess != refused)
                .distinct()
                .boxed()
                .sorted(Comparator.comparingDouble(guess -> Math.abs(Math.log((double) guess / refused))))
                .toList();
    }

    /** Bisects, after one step that settles it if the guess was the bound itself. */
    private static long bound(long wanted, long guess, Question question)
            throws ExecutionException, InterruptedException {
        long refused = wanted;
        long allowed = guess;
        long next = allowed + Long.signum(refused - allowed);
        while (Math.abs(refused - allowed) > 1) {
            if (question.allows(Long.toString(next))) {
                allowed = next;
            } else {
                refused = next;
            }
            next = allowed + (refused - allowed) / 2;
        }
        return allowed;
    }
}
