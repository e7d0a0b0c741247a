package dev.keyward.verifier.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.TopicTail;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.fleet.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the {@link Requirement}s in the fleet topic for a verifier that joins. It reads only while it is being asked:
 * if every verifier read every other's announcements, traffic would grow with the square of the fleet.
 */
final class RequirementReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RequirementReader.class);
    private static final long TIMEOUT_SECONDS = 5;

    private record Question(long offset, CompletableFuture<Offsets> answer) {}

    private final Cluster cluster;
    private final Consumer<Throwable> onFailure;
    private final List<Question> questions = new ArrayList<>();

    /** Opens and closes {@link #tail}, either of which may block. */
    private final ScheduledThreadPoolExecutor keeper = new ScheduledThreadPoolExecutor(1, task -> {
        Thread thread = new Thread(task, "keyward-requirements");
        thread.setDaemon(true);
        return thread;
    });

    private @Nullable TopicTail tail;
    private long position;
    private Offsets required = new Offsets(List.of());
    private long lastAsked;

    RequirementReader(Cluster cluster, Consumer<Throwable> onFailure) {
        this.cluster = cluster;
        this.onFailure = onFailure;
        keeper.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    /** At least all that is required below an offset. After a timeout the reading goes on, if it is asked again. */
    synchronized CompletableFuture<Offsets> below(long offset) {
        if (position >= offset) {
            return CompletableFuture.completedFuture(required);
        }
        if (keeper.isShutdown()) {
            return CompletableFuture.failedFuture(new IllegalStateException("The verifier has left the fleet"));
        }
        Question question = new Question(offset, new CompletableFuture<>());
        questions.removeIf(earlier -> earlier.answer().isDone());
        questions.add(question);
        long asked = ++lastAsked;
        keeper.execute(this::startReading);
        var unused = keeper.schedule(() -> stopUnlessAskedAfter(asked), TIMEOUT_SECONDS, TimeUnit.SECONDS);
        return question.answer().orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        synchronized (this) {
            if (!keeper.isShutdown()) {
                keeper.execute(this::stopReading);
                keeper.shutdown();
            }
        }
        try {
            var unused = keeper.awaitTermination(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void startReading() {
        if (tail != null) {
            return;
        }
        try {
            tail = new TopicTail(cluster, Topic.FLEET, new Offsets(List.of(position())), this::read, onFailure);
            tail.start();
        } catch (KafkaException e) {
            LOG.warn("Cannot read {}, and will try again: {}", cluster.name(Topic.FLEET), e.getMessage());
        }
    }

    private void stopUnlessAskedAfter(long asked) {
        synchronized (this) {
            if (lastAsked != asked) {
                return;
            }
        }
        stopReading();
    }

    private void stopReading() {
        if (tail != null) {
            tail.close();
            tail = null;
        }
    }

    private synchronized long position() {
        return position;
    }

    private void read(Iterable<ConsumerRecord<byte[], byte[]>> records, Offsets reached) {
        Offsets found = new Offsets(List.of());
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (record.key() != null && record.value() != null && Requirement.isKey(new String(record.key(), UTF_8))) {
                found = found.max(requiredBy(record));
            }
        }
        Offsets all;
        List<Question> answered;
        synchronized (this) {
            required = required.max(found);
            position = reached.get(0);
            all = required;
            answered =
                    questions.stream().filter(each -> each.offset() <= position).toList();
            questions.removeAll(answered);
        }
        // Outside the lock, since an answer goes on into the Membership, which asks while it holds its own.
        answered.forEach(question -> question.answer().complete(all));
    }

    /** Offsets in an earlier state topic mean nothing: a rebuild has put all that it held into this one. */
    private Offsets requiredBy(ConsumerRecord<byte[], byte[]> record) {
        try {
            Requirement requirement = Requirement.decode(record.value());
            if (requirement.stateTopicId().equals(cluster.id(Topic.STATE))) {
                return new Offsets(requirement.positions());
            }
        } catch (UnreadableRecordException e) {
            // No release writes one: a later format follows a record in the state topic that halts this verifier.
            LOG.warn("Cannot read offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
        }
        return new Offsets(List.of());
    }
}
