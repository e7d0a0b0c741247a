package dev.keyward.registry.client;

import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.fleet.NodeLevel;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.state.InstallationLevel;
import java.security.SecureRandom;
import java.util.List;

/** Reads and raises the installation's format level. Its methods block. */
public final class FormatLevelClient {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final CommandClient commands;
    private final ReadModel reads;

    public FormatLevelClient(CommandClient commands, ReadModel reads) {
        this.commands = commands;
        this.reads = reads;
    }

    /** The level by the events that this node has read. The true one is never lower. */
    public int known() {
        return InstallationLevel.numberOf(reads.ledger().level());
    }

    /** The registries that run. One of the first level cannot list the others, and stands for them all. */
    public List<NodeLevel> registries(RequestOrigin origin) throws InterruptedException {
        Result result = commands.execute(InstallationLevel.CHAIN, origin.renewed(), null, new Action.Remember(true))
                .resultOrThrow();
        return result instanceof Result.RegistriesResult listed
                ? listed.registries()
                : List.of(NodeLevel.ofRegistry(
                        "of partition " + InstallationLevel.CHAIN.partition(commands.partitions()), FormatLevel.FIRST));
    }

    /** Raises the level. The caller has found no node below it. */
    public void raise(RequestOrigin origin, int formatLevel) throws InterruptedException {
        reads.requireCaughtUp();
        InstallationLevel current = reads.ledger().level();
        InstallationLevel raised =
                new InstallationLevel(formatLevel, current == null ? newSalt() : current.addressSalt());
        var unused = commands.execute(InstallationLevel.CHAIN, origin.renewed(), null, new Action.RaiseLevel(raised))
                .resultOrThrow();
    }

    private static Digest newSalt() {
        byte[] salt = new byte[32];
        RANDOM.nextBytes(salt);
        return Digest.fromBytes(salt);
    }
}
