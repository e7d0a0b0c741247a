package dev.keyward.api.dashboard.view;

import dev.keyward.schemas.fleet.NodeLevel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The installation's format level as the API shows it.
 *
 * @param olderNodes null if they are not known
 */
public record UpgradeView(
        int formatLevel, int newestFormatLevel, @Nullable List<NodeLevel> olderNodes) {
    public boolean isFinished() {
        return formatLevel >= newestFormatLevel;
    }
}
