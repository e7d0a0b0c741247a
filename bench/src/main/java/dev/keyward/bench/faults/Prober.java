package dev.keyward.bench.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.faults.Recording.Subject;
import dev.keyward.bench.history.Observation;
import dev.keyward.schemas.keys.Digest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;

/**
 * Asks one node about keys: at once after each write, when a slow replica would show, and in between about earlier
 * writes, when a stale one would. A verifier is sent checks, and an api node reads.
 */
final class Prober {
    private static final int RECENT = 300;

    /** Short, so that a paused node has a question from late in its pause waiting when it wakes. */
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final NodeProcess node;
    private final boolean reads;
    private final Random random;
    private final Recording recording;
    private final BlockingDeque<Subject> justChanged = new LinkedBlockingDeque<>(50);
    private final List<Subject> all = Collections.synchronizedList(new ArrayList<>());

    Prober(NodeProcess node, boolean reads, long seed, Recording recording) {
        this.node = node;
        this.reads = reads;
        this.random = new Random(seed);
        this.recording = recording;
    }

    void changed(Subject subject) {
        all.add(subject);
        while (!justChanged.offerFirst(subject)) {
            justChanged.pollLast();
        }
    }

    void askOnce() {
        Subject subject;
        try {
            subject = justChanged.pollFirst(reads ? 500 : 40, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw Await.interrupted(e);
        }
        int size = all.size();
        if (subject == null && size > 0) {
            subject = all.get(size - 1 - random.nextInt(random.nextInt(10) == 0 ? size : Math.min(size, RECENT)));
        }
        // A read costs a round trip to Kafka, and the cores are needed for writes.
        if (subject != null && (!ask(subject) || reads)) {
            Await.sleep(Duration.ofMillis(100));
        }
    }

    /** Insists on an answer about every secret of the run, or for an api node about every key. */
    void askAboutEverything() {
        Set<String> asked = new HashSet<>();
        for (Subject subject : List.copyOf(all)) {
            if (asked.add(reads ? subject.id() : subject.secret())) {
                Await.until(node.name() + " to answer", Duration.ofMinutes(2), () -> ask(subject));
            }
        }
    }

    private boolean ask(Subject subject) {
        long startedAt = System.currentTimeMillis();
        JsonClient check = node.check().withTimeout(TIMEOUT);
        JsonClient.Answer answer;
        String success;
        if (reads) {
            answer = node.admin().withTimeout(TIMEOUT.multipliedBy(2)).get(Deployment.SPACE + "/keys/" + subject.id());
            success = answer.json().path("status").asText();
        } else if (random.nextInt(4) == 0) {
            answer = check.withHeader("X-API-Key", subject.secret())
                    .withHeader("X-Forwarded-Method", "GET")
                    .withHeader("X-Forwarded-Uri", "/")
                    .get(Deployment.SPACE + "/auth");
            success = "VALID";
        } else {
            answer = check.send("POST", Deployment.SPACE + "/verify", Map.of("key", subject.secret()));
            success = answer.json().path("code").asText();
        }
        long endedAt = System.currentTimeMillis();
        String code = answer.headers().firstValue("Keyward-Stale").isPresent()
                ? Observation.STALE
                : answer.isSuccess() ? success : answer.json().at("/error/code").asText();
        Digest secret = reads ? null : Digest.of(subject.secret().getBytes(UTF_8));
        Observation look =
                new Observation(node.name(), subject.key(), secret, startedAt, endedAt, answer.status(), code.intern());
        recording.add(look);
        return look.isAnswered();
    }
}
