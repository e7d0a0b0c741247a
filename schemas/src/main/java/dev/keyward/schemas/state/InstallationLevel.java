package dev.keyward.schemas.state;

import dev.keyward.schemas.codec.FormatLevel;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Versioned;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.spaces.Space;
import org.jspecify.annotations.Nullable;

/**
 * The format level of an installation that has left the first. Its format version is the level itself, so a node that
 * is too old for the installation stops at it.
 *
 * @param addressSalt random; verifiers hash clients' addresses with it before they share counts
 */
public record InstallationLevel(int formatLevel, Digest addressSalt) implements Versioned {
    /** The chain that records it. */
    public static final ChainId CHAIN = ChainId.ofSpace(Space.ADMIN);

    public static final JsonCodec<InstallationLevel> CODEC =
            new JsonCodec<>(InstallationLevel.class, FormatLevel.NEWEST);

    public static int numberOf(@Nullable InstallationLevel level) {
        return level == null ? FormatLevel.FIRST : level.formatLevel;
    }

    @Override
    public int formatVersion() {
        return formatLevel;
    }
}
