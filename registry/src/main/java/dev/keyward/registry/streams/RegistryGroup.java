package dev.keyward.registry.streams;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.ClusterException;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.fleet.NodeLevel;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.MemberDescription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The registries' consumer group, as the list of all that run, standbys included. A registry tells its format level by
 * its name in the group. The client id would not do: a member that restarts keeps that of its earlier run.
 */
final class RegistryGroup {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryGroup.class);
    private static final Pattern LEVEL = Pattern.compile("-level(\\d{1,4})\\b");

    /** Commands wait meanwhile. */
    private static final Duration TIMEOUT = Duration.ofSeconds(1);

    private RegistryGroup() {}

    static String memberName(String instanceId) {
        return instanceId + "-level" + FormatLevel.NEWEST;
    }

    static Reply list(Cluster cluster, Instant now) {
        try {
            return Reply.accepted(
                    now,
                    new Result.RegistriesResult(
                            cluster
                                    .await(cluster.members(
                                            cluster.settings().topicPrefix() + CommandProcessor.NAME, TIMEOUT))
                                    .stream()
                                    .map(RegistryGroup::levelOf)
                                    .toList()));
        } catch (ClusterException e) {
            LOG.warn("Cannot list the registries. {}", e.getMessage());
            return Reply.refused(
                    now,
                    Refusal.of(
                            ErrorCode.UNAVAILABLE,
                            "Kafka did not say which registries run, and nothing was done. Retry."));
        }
    }

    private static NodeLevel levelOf(MemberDescription member) {
        String name = member.groupInstanceId().orElse(member.consumerId());
        Matcher level = LEVEL.matcher(name);
        return NodeLevel.ofRegistry(
                name.split("-", 2)[0] + " at " + member.host().replaceFirst("^/", ""),
                level.find() ? Integer.parseInt(level.group(1)) : FormatLevel.FIRST);
    }
}
