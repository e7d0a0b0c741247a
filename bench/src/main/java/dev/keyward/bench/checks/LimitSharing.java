package dev.keyward.bench.checks;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.VerifierSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * What a fleet writes to the {@code counters} topic for keys that stay far below their limit. Both format levels
 * share the same counts at the same moments: the first as a record each, and the newest in batches.
 */
record LimitSharing(Workspace lab, ReplicaSetup replicas, int verifiers, int keys, Duration settling) {
    private static final int CHECKS_PER_KEY = 2;

    /** The highest limit under which every check is shared. */
    private static final int LIMIT_PER_VERIFIER = 25;

    void run(Scorecard card) {
        double first = (double) bytesAt(FormatLevel.FIRST);
        double newest = (double) bytesAt(FormatLevel.NEWEST);
        card.section("Sharing limits among " + verifiers + " verifiers, for " + Scorecard.count(keys) + " keys");
        card.figure("Counts at the first format level", first, "bytes");
        card.figure("Counts at the newest", newest, "bytes");
        card.figure("The newest, to the first", newest / first, "times", Target.atMost(0.05));
    }

    private long bytesAt(int formatLevel) {
        KafkaSettings kafka = replicas.installation("sharing" + formatLevel);
        NumberedKeys.fillState(kafka, keys, formatLevel, LIMIT_PER_VERIFIER * verifiers);
        try (ResourceStack running = new ResourceStack()) {
            Cluster cluster = running.add(Cluster.connect(kafka, Verifier.TOPICS));
            List<Verifier> fleet = new ArrayList<>();
            // One after another, since all at once would starve the broker.
            while (fleet.size() < verifiers) {
                String id = kafka.topicPrefix() + fleet.size();
                Verifier verifier = running.add(
                        Verifier.start(cluster, new VerifierSettings(id, "local", lab.scratch(id), null, 4 << 20)));
                Await.until(id + " to be ready", Duration.ofMinutes(3), verifier::isReady);
                fleet.add(verifier);
            }
            SplittableRandom random = new SplittableRandom(1);
            for (int check = 0; check < CHECKS_PER_KEY * keys; check++) {
                CheckRequest request = CheckRequest.ofKey(NumberedKeys.SPACE, NumberedKeys.secret(check % keys));
                if (!fleet.get(random.nextInt(verifiers)).check(request).isValid()) {
                    throw new IllegalStateException("A key far below its limit was refused");
                }
            }
            Await.sleep(settling);
            // Before the stop, at which a verifier shares all that it has.
            return replicas.topicBytes(kafka, Topic.COUNTERS);
        }
    }
}
