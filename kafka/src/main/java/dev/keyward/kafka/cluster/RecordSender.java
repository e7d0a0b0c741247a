package dev.keyward.kafka.cluster;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Sends a record, tells apart the two ways in which that can fail, and gives {@link KafkaRefusals} the cause. */
public final class RecordSender {
    private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private RecordSender() {}

    /**
     * Hands a record to the producer.
     *
     * @return the broker's acknowledgement, whose failure leaves open whether the record was stored; or nothing, if
     *     the producer did not take the record, which was then certainly not stored
     */
    public static Optional<CompletableFuture<Void>> trySend(
            Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
        return trySend(producer, record, stored -> null);
    }

    /** As {@link #trySend}, for a record that does no harm when it is sent again. */
    public static CompletableFuture<Void> send(
            Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
        return trySend(producer, record).orElseGet(RecordSender::notTaken);
    }

    /** As {@link #send}, and gives the record's offset. Only the true leader of a partition can give that. */
    public static CompletableFuture<Long> append(
            Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
        return trySend(producer, record, RecordMetadata::offset)
                .orElseGet(RecordSender::notTaken)
                // A broker that calls the record a duplicate acknowledges it with no offset.
                .thenCompose(offset -> offset >= 0
                        ? CompletableFuture.completedFuture(offset)
                        : CompletableFuture.failedFuture(new KafkaException("The broker gave no offset")));
    }

    private static <T> Optional<CompletableFuture<T>> trySend(
            Producer<byte[], byte[]> producer,
            ProducerRecord<byte[], byte[]> record,
            Function<RecordMetadata, @Nullable T> result) {
        CompletableFuture<T> acknowledged = new CompletableFuture<>();
        AtomicBoolean refused = new AtomicBoolean();
        Thread caller = Thread.currentThread();
        long beganNanos = System.nanoTime();
        try {
            var unused = producer.send(record, (metadata, failure) -> {
                if (System.nanoTime() - beganNanos >= SLOW_NANOS) {
                    KafkaRefusals.noteThrottling(record.topic(), producer.metrics());
                }
                if (failure == null) {
                    acknowledged.complete(result.apply(metadata));
                } else {
                    // A producer calls back on the caller's thread only for a record that it never queued.
                    refused.compareAndSet(false, Thread.currentThread().equals(caller));
                    // A producer that may not block has no metadata for its first records.
                    if (!(refused.get() && failure instanceof TimeoutException)) {
                        KafkaRefusals.note(record.topic(), failure);
                    }
                    acknowledged.completeExceptionally(failure);
                }
            });
        } catch (KafkaException | IllegalStateException e) {
            KafkaRefusals.note(record.topic(), e);
            return Optional.empty();
        }
        return refused.get() ? Optional.empty() : Optional.of(acknowledged);
    }

    private static <T> CompletableFuture<T> notTaken() {
        return CompletableFuture.failedFuture(new KafkaException("The producer cannot take records now"));
    }
}
