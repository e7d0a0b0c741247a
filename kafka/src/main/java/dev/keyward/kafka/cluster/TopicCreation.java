package dev.keyward.kafka.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.UnknownServerException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a topic with the nearest settings that the cluster allows.
 *
 * <p>No API tells what a cluster allows, and each service words its refusals in its own way, so this asks: it sends
 * requests that are only validated. It first finds any request that passes, and then moves that one towards the wanted
 * topic, a setting at a time. Nothing is created until the result is known to keep the guarantees.
 */
final class TopicCreation {
    /** As a count of replicas, leaves it to the cluster. */
    private static final int CLUSTERS_CHOICE = -1;

    private static final String CLEANUP_POLICY = "cleanup.policy";
    private static final int USUAL_REPLICAS = 3;

    /** A request to create the topic. */
    private record Offer(int replicas, Map<String, String> config) {
        Offer with(String setting, String value) {
            Map<String, String> changed = new TreeMap<>(config);
            changed.put(setting, value);
            return new Offer(replicas, changed);
        }
    }

    private final Admin admin;
    private final KafkaSettings settings;
    private final Topic topic;
    private final String name;
    private final int partitions;
    private final AllowedValueSearch nearest;

    TopicCreation(
            Admin admin, KafkaSettings settings, Topic topic, String name, int partitions, AllowedValueSearch nearest) {
        this.admin = admin;
        this.settings = settings;
        this.topic = topic;
        this.name = name;
        this.partitions = partitions;
        this.nearest = nearest;
    }

    /** The request to send. Throws a {@link ClusterException} if the cluster allows no topic that is fit. */
    NewTopic negotiate(int replicas) throws ExecutionException, InterruptedException {
        Offer offer = new Offer(replicas, wanted(replicas));
        Throwable refusal = refusalOf(offer);
        if (refusal != null) {
            offer = improve(anyAllowed(replicas, refusal));
        }
        new TopicInspection(topic, name, offer.replicas(), outcomeOf(offer))
                .unfitness()
                .ifPresent(unfit -> {
                    throw new ClusterException("Topic " + name + " was not created: it would have " + unfit + ". "
                            + (refusal == null
                                    ? "Check the topic. settings in --kafka-config."
                                    : "Have the cluster allow that. It said: " + refusal.getMessage()));
                });
        return request(offer);
    }

    private Map<String, String> wanted(int replicas) {
        Map<String, String> config = new TreeMap<>(topic.config(replicas));
        if (replicas == CLUSTERS_CHOICE) {
            config.remove("min.insync.replicas");
        }
        config.putAll(settings.topicOverrides());
        config.values().removeIf(String::isEmpty);
        return config;
    }

    private Offer anyAllowed(int replicas, Throwable refusal) throws ExecutionException, InterruptedException {
        for (int count : replicaCounts(replicas)) {
            for (Map<String, String> config : startingPoints(wanted(count))) {
                Offer offer = new Offer(count, config);
                Throwable refused = refusalOf(offer);
                if (refused == null) {
                    return offer;
                } else if (refused instanceof InvalidReplicationFactorException) {
                    break;
                }
            }
        }
        throw new ClusterException("Kafka will not create topic " + name + " with " + partitions
                + " partitions and a replication factor of " + replicas + ", nor with fewer settings or more replicas."
                + " It said: " + refusal.getMessage());
    }

    /** Never fewer than the operator asked for. */
    private List<Integer> replicaCounts(int replicas) {
        IntStream others = settings.replicationFactor() == null
                ? IntStream.of(USUAL_REPLICAS, CLUSTERS_CHOICE, 2, 1)
                : IntStream.of(USUAL_REPLICAS, replicas + 1).filter(count -> count > replicas);
        return IntStream.concat(IntStream.of(replicas), others)
                .distinct()
                .boxed()
                .toList();
    }

    /** A policy may also demand settings, so after the fewest come each one, each two, and all but one. */
    private List<Map<String, String>> startingPoints(Map<String, String> wanted) {
        List<Set<String>> choices = new ArrayList<>(List.of(Set.of(CLEANUP_POLICY), Set.of(), wanted.keySet()));
        for (String one : wanted.keySet()) {
            wanted.keySet().forEach(other -> choices.add(Set.copyOf(List.of(one, other))));
            choices.add(Set.copyOf(
                    wanted.keySet().stream().filter(other -> !other.equals(one)).toList()));
        }
        return choices.stream()
                .distinct()
                .map(choice -> {
                    Map<String, String> config = new HashMap<>(wanted);
                    config.keySet().retainAll(choice);
                    return config;
                })
                .flatMap(config -> Stream.of(config, withSinglePolicy(config)))
                .distinct()
                .toList();
    }

    private Map<String, String> withSinglePolicy(Map<String, String> config) {
        Map<String, String> changed = new HashMap<>(config);
        changed.replace(CLEANUP_POLICY, topic.cleanupPolicy(), topic.singleCleanupPolicy());
        return changed;
    }

    private Offer improve(Offer allowed) throws ExecutionException, InterruptedException {
        Offer best = allowed;
        Map<String, String> defaults = outcomeOf(allowed);
        for (Map.Entry<String, String> want : wanted(allowed.replicas()).entrySet()) {
            String setting = want.getKey();
            Offer base = best;
            Throwable refusal = refusalOf(base.with(setting, want.getValue()));
            if (refusal == null) {
                best = base.with(setting, want.getValue());
            } else if (settings.topicOverrides().containsKey(setting)) {
                throw new ClusterException("Kafka refuses topic." + setting + " of --kafka-config for topic " + name
                        + ". Change it, or leave it empty. Kafka said: " + refusal.getMessage());
            } else if (setting.equals(CLEANUP_POLICY)) {
                Offer single = base.with(setting, topic.singleCleanupPolicy());
                best = refusalOf(single) == null ? single : base;
            } else if (!want.getValue().equals(defaults.get(setting))) {
                String hints = refusal.getMessage() + " " + defaults.get(setting);
                best = nearest.find(
                                setting, want.getValue(), hints, value -> refusalOf(base.with(setting, value)) == null)
                        .map(value -> base.with(setting, value))
                        .orElse(base);
            }
        }
        return best;
    }

    /** Null if the cluster would create it. What is not about the request, such as a missing right, is thrown. */
    private @Nullable Throwable refusalOf(Offer offer) throws ExecutionException, InterruptedException {
        try {
            validate(offer).all().get();
            return null;
        } catch (ExecutionException e) {
            // By exact class: Kafka files failures to authenticate and authorize under InvalidConfigurationException.
            if (Stream.of(
                            PolicyViolationException.class,
                            InvalidConfigurationException.class,
                            InvalidReplicationFactorException.class,
                            InvalidRequestException.class,
                            UnknownServerException.class)
                    .anyMatch(
                            type -> e.getCause() != null && type == e.getCause().getClass())) {
                return e.getCause();
            }
            throw e;
        }
    }

    /** The settings that the topic would have, with the cluster's defaults if it tells them. */
    private Map<String, String> outcomeOf(Offer offer) throws InterruptedException {
        Map<String, String> outcome = new HashMap<>(offer.config());
        try {
            Config told = validate(offer).config(name).get();
            outcome.putAll(TopicInspection.valuesOf(told));
            return outcome;
        } catch (ExecutionException untold) {
            // The topic is judged again once it exists.
            return outcome;
        }
    }

    private CreateTopicsResult validate(Offer offer) {
        return admin.createTopics(List.of(request(offer)), new CreateTopicsOptions().validateOnly(true));
    }

    private NewTopic request(Offer offer) {
        return new NewTopic(
                        name,
                        Optional.of(partitions),
                        Optional.of((short) offer.replicas()).filter(count -> count != CLUSTERS_CHOICE))
                .configs(offer.config());
    }
}
