package dev.keyward.api.access;

import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.StateRecord;
import org.jspecify.annotations.Nullable;

/**
 * An end user, who manages the keys of one owner.
 *
 * @param adminClaim the admin claim that their login token has, if it has one
 * @param key the managing key that they came with, if they did
 */
public record User(
        Actor actor,
        Space space,
        String owner,
        Space.@Nullable AdminClaim adminClaim,
        @Nullable ManagingKey key) {
    /** A key that holds the space's {@code manageScope}, and its scopes in effect. */
    public record ManagingKey(StateRecord.OfSecret record, EffectiveScopes scopes) {}

    /** Those whose requests under way are counted together. An owner's keys cannot take the places of its people. */
    public record Share(ChainId owner, boolean byKey) {}

    public Share share() {
        return new Share(chain(), key != null);
    }

    /** Who a repeat of their write must come from. Keys never share: a narrow one could fetch a wide one's secret. */
    public Actor retriesAs() {
        return actor.kind() == Actor.Kind.USER && space.selfService().sharesRetries()
                ? new Actor(Actor.Kind.USER, owner, null)
                : actor;
    }

    public ChainId chain() {
        return new ChainId(space.id(), owner);
    }
}
