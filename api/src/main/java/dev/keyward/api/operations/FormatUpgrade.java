package dev.keyward.api.operations;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.FormatLevelClient;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.fleet.NodeLevel;
import dev.keyward.verifier.fleet.Fleet;
import dev.keyward.verifier.fleet.Member;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds the installation at its format level while an older node runs. */
public final class FormatUpgrade {
    private static final int MAX_NAMED = 10;

    private final FormatLevelClient levels;
    private final ReadModel reads;
    private final Fleet fleet;

    public FormatUpgrade(CommandClient commands, ReadModel reads, Fleet fleet) {
        this.levels = new FormatLevelClient(commands, reads);
        this.reads = reads;
        this.fleet = fleet;
    }

    /** The level by what this node has read. */
    public int level() {
        return levels.known();
    }

    List<NodeLevel> registries(RequestOrigin origin) throws InterruptedException {
        return levels.registries(origin);
    }

    /**
     * The nodes below a level. An api node has a verifier, and so is among those. A silent verifier counts for as long
     * as it may answer.
     */
    List<NodeLevel> nodesBelow(int formatLevel, RequestOrigin origin) throws InterruptedException {
        // Asking the registries costs a command, and can change nothing once the level has been reached.
        List<NodeLevel> registries = level() < formatLevel ? levels.registries(origin) : List.of();
        Fleet.Listing listing = fleet.list();
        if (listing.stale()) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE, "Kafka did not say which verifiers run, and nothing was done. Retry.");
        }
        Stream<NodeLevel> verifiers = listing.members().stream()
                .filter(run -> run.status() != Member.Status.EXPIRED)
                .map(run -> NodeLevel.ofVerifier(run.member().announcement()));
        return Stream.concat(verifiers, registries.stream())
                .filter(node -> node.formatLevel() < formatLevel)
                .distinct()
                .toList();
    }

    /**
     * Raises the level if it is lower, and says whether it was. A node that joins between the look and the raise stops
     * at the raise's own record.
     *
     * @throws RefusedException {@link ErrorCode#UPGRADE_PENDING} while an older node runs
     */
    public boolean raiseTo(int formatLevel, RequestOrigin origin) throws InterruptedException {
        if (level() < formatLevel) {
            reads.requireCaughtUp();
        }
        if (level() >= formatLevel) {
            return false;
        }
        List<NodeLevel> older = nodesBelow(formatLevel, origin);
        if (!older.isEmpty()) {
            throw pending(formatLevel, older);
        }
        levels.raise(origin, formatLevel);
        return true;
    }

    /** What the answer to a write says if it raised the level. */
    static String warning(int formatLevel) {
        return "This write needed format level " + formatLevel
                + ", so the installation was raised to it. Earlier releases cannot run on it from now on.";
    }

    private static RefusedException pending(int formatLevel, List<NodeLevel> older) {
        String names = older.stream()
                .limit(MAX_NAMED)
                .map(node -> node.role() + " " + node.id())
                .collect(Collectors.joining(", "));
        return new RefusedException(
                ErrorCode.UPGRADE_PENDING,
                "This needs format level " + formatLevel + ", and older nodes still run: " + names
                        + (older.size() > MAX_NAMED ? ", and more" : "")
                        + ". Nothing was done. Upgrade or stop them, or forget a verifier that is gone, and retry.");
    }
}
