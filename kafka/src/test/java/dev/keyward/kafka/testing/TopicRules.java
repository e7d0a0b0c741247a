package dev.keyward.kafka.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.kafka.cluster.KafkaSettings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** The topic policy of the tests' brokers. It refuses nothing, but under the prefixes that a test has given a rule. */
public final class TopicRules implements CreateTopicPolicy {
    public static final Map<String, String> BROKER_SETTINGS =
            Map.of("create.topic.policy.class.name", TopicRules.class.getName());

    private static final Map<String, Rule> RULES = new ConcurrentHashMap<>();

    /** Throws what the cluster would answer. */
    public interface Rule {
        void judge(RequestMetadata request);

        default Rule and(Rule other) {
            return request -> {
                judge(request);
                other.judge(request);
            };
        }

        /** The same rule, in words that give nothing away. */
        default Rule saying(String words) {
            return request -> {
                try {
                    judge(request);
                } catch (PolicyViolationException e) {
                    throw new PolicyViolationException(words);
                }
            };
        }
    }

    /** What each service is documented or reported to refuse, but for its replication factor. */
    public enum Service {
        CONFLUENT_CLOUD,
        MSK_SERVERLESS,
        MSK_EXPRESS;

        public Rule rule() {
            return switch (this) {
                case CONFLUENT_CLOUD ->
                    fixed("unclean.leader.election.enable")
                            .and(between("segment.bytes", 50L << 20, 1L << 30))
                            .and(between("segment.ms", 14_400_000, Long.MAX_VALUE))
                            .and(between("max.compaction.lag.ms", 604_800_000, Long.MAX_VALUE));
                case MSK_SERVERLESS ->
                    fixed("unclean.leader.election.enable", "min.insync.replicas", "segment.bytes", "segment.ms")
                            .and(fixed("min.compaction.lag.ms", "max.compaction.lag.ms"))
                            .and(between("max.message.bytes", 0, 8L << 20));
                case MSK_EXPRESS ->
                    fixed("unclean.leader.election.enable", "min.insync.replicas", "segment.bytes", "segment.ms")
                            .and(between("max.compaction.lag.ms", 604_800_000, Long.MAX_VALUE));
            };
        }
    }

    public static KafkaSettings impose(KafkaSettings installation, Rule rule) {
        assumeTrue(System.getProperty(TestBroker.IMAGE) == null, "A broker in a container has no topic policy");
        RULES.put(installation.topicPrefix(), rule);
        return installation;
    }

    public static Rule fixed(String... settings) {
        return request -> {
            for (String setting : settings) {
                if (request.configs().containsKey(setting)) {
                    throw new PolicyViolationException(setting + " cannot be set.");
                }
            }
        };
    }

    public static Rule between(String setting, long least, long most) {
        return request -> {
            String value = request.configs().get(setting);
            if (value != null && (Long.parseLong(value) < least || Long.parseLong(value) > most)) {
                throw new PolicyViolationException(setting + " must be from " + least + " to " + most + ".");
            }
        };
    }

    public static Rule demanding(Predicate<RequestMetadata> holds) {
        return request -> {
            if (!holds.test(request)) {
                throw new PolicyViolationException("Not on this cluster.");
            }
        };
    }

    @Override
    public void validate(RequestMetadata request) {
        RULES.forEach((prefix, rule) -> {
            if (request.topic().startsWith(prefix)) {
                rule.judge(request);
            }
        });
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
}
