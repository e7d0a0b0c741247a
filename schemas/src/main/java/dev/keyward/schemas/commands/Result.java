package dev.keyward.schemas.commands;

import dev.keyward.schemas.fleet.NodeLevel;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an accepted command left behind. Which parts are set follows from its {@link Action}.
 *
 * @param liveKeys the owner's keys that are not revoked
 * @param revokedKeys how many keys the command revoked in one step
 * @param claims for each claim that was made, the one that holds
 * @param imports for each row of an import, what became of it
 * @param registries every member of the registries' group
 */
public record Result(
        @Nullable Key key,
        @Nullable Owner owner,
        @Nullable ConfiguredSpace space,
        long liveKeys,
        long revokedKeys,
        @Nullable List<Claim> claims,
        @Nullable List<ImportRow.Outcome> imports,
        @Nullable List<NodeLevel> registries) {

    public Result(
            @Nullable Key key,
            @Nullable Owner owner,
            @Nullable ConfiguredSpace space,
            long liveKeys,
            long revokedKeys) {
        this(key, owner, space, liveKeys, revokedKeys, null, null, null);
    }

    public static Result ofClaims(List<Claim> claims) {
        return new Result(null, null, null, 0, 0, claims, null, null);
    }

    public static Result ofImports(List<ImportRow.Outcome> imports) {
        return new Result(null, null, null, 0, 0, null, imports, null);
    }

    public static Result ofRegistries(List<NodeLevel> registries) {
        return new Result(null, null, null, 0, 0, null, null, registries);
    }
}
