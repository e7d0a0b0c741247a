package dev.keyward.schemas.answers;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.fleet.BuildInfo;
import dev.keyward.schemas.fleet.NodeLevel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The installation's format level, and what holds it there.
 *
 * @param version the build of the node that answers
 * @param olderNodes null if Kafka could not be asked
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record UpgradeStatus(
        int formatLevel,
        int newestFormatLevel,
        String version,
        @Nullable List<OlderNode> olderNodes) {

    /** A running node that cannot read the newest level. A registry does not tell its version. */
    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record OlderNode(
            String role, String id, @Nullable String version, int formatLevel) {}

    public static UpgradeStatus of(int formatLevel, @Nullable List<NodeLevel> older) {
        return new UpgradeStatus(
                formatLevel,
                FormatLevel.NEWEST,
                BuildInfo.VERSION,
                older == null
                        ? null
                        : older.stream()
                                .map(node -> new OlderNode(node.role(), node.id(), node.version(), node.formatLevel()))
                                .toList());
    }
}
