package dev.keyward.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Idempotency;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Digest;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The tokens of links to an owner's key page. A token is sealed, so any api node can read it and none stores it; that
 * it opens once is decided in the owner's serial step.
 */
public final class PortalLinks {
    /** The page that a link opens. The token follows as the fragment, which no server or link preview sees. */
    public static final String PATH = "/portal/open";

    private static final Duration OPENS_WITHIN = Duration.ofMinutes(10);
    private static final List<String> CONTEXT = List.of("portal-link");
    /** Sealed, this still fits in the page's cookie, and in the headers of a redirect through a proxy. */
    private static final int MAX_LINK_BYTES = 2_400;

    /** What a token says. */
    public record Link(
            String space,
            String owner,
            String nonce,
            Instant expiresAt,
            @Nullable LinkCredential source) {}

    private final Sealer sealer;
    private final CommandClient commands;

    public PortalLinks(Sealer sealer, CommandClient commands) {
        this.sealer = sealer;
        this.commands = commands;
    }

    public String issue(ChainId chain, LinkCredential source, Instant now) {
        Instant expiresAt = now.plus(OPENS_WITHIN).truncatedTo(ChronoUnit.SECONDS);
        Function<LinkCredential, byte[]> link =
                from -> Json.bytes(new Link(chain.space(), chain.requireOwner(), Base32.random(26), expiresAt, from));
        byte[] whole = link.apply(source);
        return sealer.seal(whole.length <= MAX_LINK_BYTES ? whole : link.apply(source.withoutToken()), CONTEXT);
    }

    /** What a token says, whether or not it can still be used. */
    public Link read(String token) {
        return sealer.open(token, CONTEXT)
                .map(bytes -> Json.read(bytes, Link.class))
                .orElseThrow(() -> refused("is not whole, or is not from this installation"));
    }

    /** Uses the link up. Of all who try, on any node, one succeeds. */
    public void redeem(Link link, RequestOrigin origin, Instant now) throws InterruptedException {
        if (now.isAfter(link.expiresAt())) {
            throw refused("has expired");
        }
        Digest once = Digest.of(("portal-link " + link.nonce()).getBytes(UTF_8));
        Reply reply = commands.execute(
                new ChainId(link.space(), link.owner()),
                origin,
                new Idempotency(once, once, null),
                new Action.Remember());
        var unused = reply.resultOrThrow();
        if (reply.replayed()) {
            throw refused("has been opened already, and opens only once");
        }
    }

    private static RefusedException refused(String problem) {
        return new RefusedException(
                ErrorCode.UNAUTHORIZED, "This link " + problem + ". Get a new one from where you got it.");
    }
}
