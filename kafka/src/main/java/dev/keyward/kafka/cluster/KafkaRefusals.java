package dev.keyward.kafka.cluster;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.NotEnoughReplicasAfterAppendException;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.ThrottlingQuotaExceededException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Why Kafka does not take writes: counted each time, and logged once for as long as it lasts. Like the log, it belongs
 * to the process, so that no producer can be left out.
 */
public final class KafkaRefusals {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaRefusals.class);
    private static final Duration OVER_AFTER = Duration.ofMinutes(5);
    private static final Duration RECENT = Duration.ofSeconds(30);

    /** A quota that delays writes by less harms nobody. */
    private static final double HARMFUL_THROTTLE_MILLIS = 500;

    private static final Map<Cause, Long> COUNTS = new ConcurrentHashMap<>();
    private static final Map<Trouble, Long> LAST_SEEN_NANOS = new ConcurrentHashMap<>();

    /** The most telling come first. */
    public enum Cause {
        ACL("an ACL denies it", "Give this Kafka user the rights in docs/reference/kafka-acls.md."),
        LOGIN("the login to Kafka fails", "Check the TLS and SASL settings in --kafka-config."),
        REPLICAS("too few replicas are in sync", "Bring the missing brokers back."),
        QUOTA("a quota holds it back", "Raise this Kafka user's producer_byte_rate or request_percentage."),
        SIZE("the record is too large", "Raise the topic's max.message.bytes to " + Topic.MAX_RECORD_BYTES + "."),
        OTHER("the broker rejects it", "See the broker's log."),
        TIMEOUT("no broker acknowledged it in time", "Check that Kafka is up.");

        private final String phrase;
        private final String remedy;

        Cause(String phrase, String remedy) {
            this.phrase = phrase;
            this.remedy = remedy;
        }

        /** Names no topic and no user, so any caller may be told. */
        public String phrase() {
            return phrase;
        }
    }

    private record Trouble(Cause cause, String subject) {}

    private KafkaRefusals() {}

    /** What a client's failure comes to; nothing if it is not Kafka's doing, as when the client was closed. */
    public static Optional<Cause> causeOf(Throwable failure) {
        return Optional.ofNullable(answerIn(failure)).map(KafkaRefusals::classify);
    }

    /** Notes a failed write. The subject is a topic or a Streams application, and so starts with the topic prefix. */
    public static void note(String subject, Throwable failure) {
        ApiException answer = answerIn(failure);
        if (answer != null) {
            note(classify(answer), subject, answer.getClass().getSimpleName() + ": " + answer.getMessage());
        }
    }

    /** A quota fails no write: it only slows the producer down, which shows in that client's metrics alone. */
    public static void noteThrottling(String subject, Map<MetricName, ? extends Metric> clientMetrics) {
        clientMetrics.forEach((name, metric) -> {
            if (name.name().equals("produce-throttle-time-max")
                    && metric.metricValue() instanceof Double millis
                    && millis >= HARMFUL_THROTTLE_MILLIS) {
                note(Cause.QUOTA, subject, "throttled for " + millis.longValue() + " ms");
            }
        });
    }

    public static long count(Cause cause) {
        return COUNTS.getOrDefault(cause, 0L);
    }

    /** The most telling cause that an installation's writes have met lately. */
    public static Optional<Cause> recent(KafkaSettings installation) {
        return seenWithin(RECENT)
                .filter(trouble -> trouble.subject().startsWith(installation.topicPrefix()))
                .map(Trouble::cause)
                .sorted()
                .findFirst();
    }

    static synchronized void note(Cause cause, String subject, String detail) {
        COUNTS.merge(cause, 1L, Long::sum);
        // Rights and sizes are set for each topic. The other causes meet every topic at once.
        boolean ofOneTopic = cause == Cause.ACL || cause == Cause.SIZE || cause == Cause.OTHER;
        boolean known = seenWithin(OVER_AFTER)
                .anyMatch(seen ->
                        seen.cause() == cause && (!ofOneTopic || seen.subject().equals(subject)));
        LAST_SEEN_NANOS.put(new Trouble(cause, subject), System.nanoTime());
        if (!known) {
            LOG.warn("Kafka does not take a write of {}: {} ({}). {}", subject, cause.phrase, detail, cause.remedy);
        }
    }

    private static Stream<Trouble> seenWithin(Duration time) {
        long nowNanos = System.nanoTime();
        return LAST_SEEN_NANOS.entrySet().stream()
                .filter(seen -> nowNanos - seen.getValue() < time.toNanos())
                .map(Map.Entry::getKey);
    }

    private static @Nullable ApiException answerIn(@Nullable Throwable failure) {
        return failure == null ? null : failure instanceof ApiException answer ? answer : answerIn(failure.getCause());
    }

    private static Cause classify(ApiException answer) {
        if (answer instanceof AuthorizationException) {
            return Cause.ACL;
        } else if (answer instanceof AuthenticationException) {
            return Cause.LOGIN;
        } else if (answer instanceof NotEnoughReplicasException
                || answer instanceof NotEnoughReplicasAfterAppendException) {
            return Cause.REPLICAS;
        } else if (answer instanceof ThrottlingQuotaExceededException) {
            return Cause.QUOTA;
        } else if (answer instanceof RecordTooLargeException || answer instanceof RecordBatchTooLargeException) {
            return Cause.SIZE;
        }
        return answer instanceof RetriableException ? Cause.TIMEOUT : Cause.OTHER;
    }
}
