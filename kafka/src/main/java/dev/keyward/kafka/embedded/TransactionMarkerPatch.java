package dev.keyward.kafka.embedded;

import javassist.CannotCompileException;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.LoaderClassPath;
import javassist.NotFoundException;
import org.apache.kafka.metadata.MetadataCache;

/**
 * Corrects KAFKA-20734 in the broker's code, as it is loaded. Remove this with the first Kafka that has the fix:
 * {@code TransactionMarkerPatchTest} then passes without it.
 *
 * <p>Kafka 4.3 and 4.4.0 take a partition that has no leader for one that was deleted, and complete a transaction
 * without writing its marker there. The records then hang for good, or share the outcome of the producer's next
 * transaction. A lone broker's partitions have no leader for a moment after each crash, just when it finishes the
 * commit that the crash broke off. No setting avoids that, so the broker is made to answer as Kafka 4.2 does: a partition
 * that exists has a leader who is not known yet, for whom the marker waits.
 */
final class TransactionMarkerPatch {
    private static final String CLASS = "org.apache.kafka.metadata.KRaftMetadataCache";
    private static final String METHOD = "getPartitionLeaderEndpoint";

    /** In Javassist's Java, {@code $_} is the result, and {@code $1} and {@code $2} are the topic and the partition. */
    private static final String CORRECTION = """
            if ($_.isEmpty() && contains(new org.apache.kafka.common.TopicPartition($1, $2))) {
                $_ = java.util.Optional.of(org.apache.kafka.common.Node.noNode());
            }""";

    private static boolean applied;

    private TransactionMarkerPatch() {}

    /** Must be called before the first broker of this process starts, and fails otherwise. */
    static synchronized void apply() {
        if (applied) {
            return;
        }
        try {
            ClassPool classes = new ClassPool(true);
            classes.appendClassPath(new LoaderClassPath(MetadataCache.class.getClassLoader()));
            CtClass cache = classes.get(CLASS);
            cache.getDeclaredMethod(METHOD).insertAfter(CORRECTION);
            cache.toClass(MetadataCache.class);
            applied = true;
        } catch (NotFoundException | CannotCompileException | LinkageError e) {
            throw new IllegalStateException("Cannot correct " + CLASS + ", so a crash could tear a write: " + e, e);
        }
    }
}
