package dev.keyward.registry.streams;

import dev.keyward.kafka.follow.StoreDamage;
import dev.keyward.schemas.codec.UnreadableRecordException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.rocksdb.RocksDBException;

/** Why a Streams application stopped, by what is to be done about it. */
enum StreamsFailure {
    /** Its store holds what a later release wrote. The changelog holds the same, so it stays stopped. */
    UNREADABLE,
    /** Its files are thrown away, and restored from the changelog. */
    DAMAGE,
    /** Kafka was out of reach, or gave its work to another. It starts again, however often that takes. */
    OUTAGE,
    /** It starts again, and fails the probe if that does not help. */
    OTHER;

    static StreamsFailure of(Throwable failure) {
        if (has(failure, UnreadableRecordException.class)) {
            return UNREADABLE;
        }
        if (has(failure, RocksDBException.class) || StoreDamage.isLack(failure)) {
            return StoreDamage.explains(failure) ? DAMAGE : OTHER;
        }
        if (StoreDamage.causes(failure).anyMatch(StreamsFailure::isOutage)) {
            return OUTAGE;
        }
        // Streams keeps a few small files of its own beside the databases.
        return has(failure, ProcessorStateException.class) ? DAMAGE : OTHER;
    }

    private static boolean isOutage(Throwable cause) {
        return cause instanceof RetriableException
                || cause instanceof ApplicationRecoverableException
                || cause instanceof InvalidTxnStateException
                || cause instanceof TransactionAbortableException
                || cause instanceof TaskMigratedException
                // A producer that is used again after its commit timed out.
                || String.valueOf(cause.getMessage()).contains("timed out and must be retried")
                || String.valueOf(cause.getMessage()).contains("No resolvable bootstrap urls");
    }

    private static boolean has(Throwable failure, Class<? extends Throwable> kind) {
        return StoreDamage.causes(failure).anyMatch(kind::isInstance);
    }
}
