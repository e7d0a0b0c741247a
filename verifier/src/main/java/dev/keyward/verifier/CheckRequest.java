package dev.keyward.verifier;

import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One question to a {@link Verifier}: may this caller do this, now? Not for sharing between threads. */
public final class CheckRequest {
    public static final int MAX_COST = Space.Route.MAX_COST;

    /** The most that one charge after a check may be. */
    public static final int MAX_LATE_COST = 1_000_000_000;

    private final String space;
    private final Credential credential;
    private List<String> scopes = List.of();
    private Supplier<@Nullable IpAddress> address = () -> null;
    private @Nullable IpAddress relay;
    private long cost = 1;
    private @Nullable Forwarded forwarded;
    private boolean trial;
    private boolean managing;
    private boolean free;

    /**
     * The request that a gateway asks about.
     *
     * @param method null if the gateway did not say
     * @param rawUri as the client sent it, not decoded; null if the gateway did not say
     */
    public record Forwarded(
            @Nullable String method, @Nullable String rawUri, boolean https) {}

    public CheckRequest(String space, Credential credential) {
        this.space = space;
        this.credential = credential;
    }

    public static CheckRequest ofKey(String space, String secret) {
        Secret presented = Secret.of(secret);
        return new CheckRequest(
                space, presented.reveal().isEmpty() ? Credential.Lacking.NONE : new Credential.ApiKey(presented));
    }

    /** As {@link #ofKey}, but an access token stands for its key. Not for a caller who wants to manage anything. */
    public static CheckRequest ofKeyOrToken(String space, String presented) {
        return new CheckRequest(
                space, presented.isBlank() ? Credential.Lacking.NONE : Credential.keyOrToken(presented));
    }

    /** A key must hold all of these. */
    public CheckRequest needing(List<String> neededScopes) {
        this.scopes = neededScopes;
        return this;
    }

    /** The client's address, asked for only where a rule needs it. Without one, a key with an allow-list fails. */
    public CheckRequest from(Supplier<@Nullable IpAddress> clientAddress) {
        this.address = clientAddress;
        return this;
    }

    /** The address of a proxy that names the client, and is not trusted to. A key's allow-list must hold both. */
    public CheckRequest relayedBy(IpAddress untrustedProxy) {
        this.relay = untrustedProxy;
        return this;
    }

    /** How many units of each rate limit and balance it spends; 1 unless set. */
    public CheckRequest costing(long units) {
        if (units < 0 || units > MAX_COST) {
            throw new IllegalArgumentException("The cost must be from 0 to " + MAX_COST + ".");
        }
        this.cost = units;
        return this;
    }

    /** Applies the space's {@code gateway} rules and route table. */
    public CheckRequest through(Forwarded gatewayRequest) {
        this.forwarded = gatewayRequest;
        return this;
    }

    /** Gives the same answer, but spends nothing and counts as no use. */
    public CheckRequest asTrial() {
        this.trial = true;
        return this;
    }

    /** Spends rate limits, but neither needs nor spends credits, and costs nothing in usage. */
    public CheckRequest freeOfCredits() {
        this.free = true;
        return this;
    }

    boolean isFreeOfCredits() {
        return free;
    }

    /**
     * For a call to Keyward's own self-service. It spends neither credits nor limits of the calendar, which the customer
     * has paid for, and so still works when those are used up.
     */
    public CheckRequest managing() {
        this.managing = true;
        return freeOfCredits();
    }

    boolean isManaging() {
        return managing;
    }

    String space() {
        return space;
    }

    Credential credential() {
        return credential;
    }

    List<String> scopes() {
        return scopes;
    }

    @Nullable
    IpAddress address() {
        return address.get();
    }

    @Nullable
    IpAddress relay() {
        return relay;
    }

    long cost() {
        return cost;
    }

    @Nullable
    Forwarded forwarded() {
        return forwarded;
    }

    boolean isTrial() {
        return trial;
    }
}
