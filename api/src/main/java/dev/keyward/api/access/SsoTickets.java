package dev.keyward.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.api.sso.Person;
import dev.keyward.api.sso.SsoSettings;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Scopes;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What stands for a person after single sign-on, within a session's cookie. A ticket names groups and not scopes, so a
 * change of the grants applies at once. It opens only under the same issuer, client and root key.
 */
public final class SsoTickets {
    /** The provider is not asked again for this long. */
    static final Duration LIFE = Duration.ofHours(8);

    private static final String PREFIX = "sso.";
    /** With more, a ticket might not fit in a cookie. */
    private static final int MAX_GROUPS = 50;

    /** The ticket in a key page's link is in an end user's hands, so it opens no session. */
    enum Use {
        SESSION,
        LINK
    }

    /** @param groups a short digest of each that has a grant */
    record Ticket(String name, List<String> groups, Instant endsAt) {}

    private final SsoSettings settings;
    private final Sealer sealer;
    private final Digest rootKey;
    private final Map<String, List<String>> grants = new HashMap<>();

    public SsoTickets(SsoSettings settings, Sealer sealer, Secret rootKey) {
        this.settings = settings;
        this.sealer = sealer;
        this.rootKey = rootKey.digest();
        settings.grants().forEach((group, scopes) -> grants.put(digest(group), scopes));
    }

    /** A credential for a session. Somebody in no group that has a grant is refused. */
    public String issue(Person person, Instant now) {
        List<String> granted = person.groups().stream()
                .filter(settings.grants()::containsKey)
                .map(SsoTickets::digest)
                .toList();
        if (granted.isEmpty()) {
            throw forbidden(
                    person,
                    person.groups().isEmpty()
                            ? "the identity provider lists no groups for you in the claim '" + settings.claim() + "'."
                            : "none of your groups has admin scopes here. An operator gives them with --sso-grant.");
        }
        if (granted.size() > MAX_GROUPS) {
            throw forbidden(
                    person, "more than " + MAX_GROUPS + " of your groups have a grant. Ask for one wider group.");
        }
        return seal(new Ticket(person.name(), granted, now.plus(LIFE)), Use.SESSION);
    }

    static boolean isTicket(String credential) {
        return credential.startsWith(PREFIX);
    }

    /** Empty if it has ended, or if none of its groups has a grant any more. */
    Optional<Ticket> open(String credential, Use use, Instant now) {
        return sealer.open(credential.substring(PREFIX.length()), context(use))
                .map(bytes -> Json.read(bytes, Ticket.class))
                .filter(ticket ->
                        now.isBefore(ticket.endsAt()) && !scopes(ticket).isEmpty());
    }

    List<String> scopes(Ticket ticket) {
        return ticket.groups().stream()
                .flatMap(group -> grants.getOrDefault(group, List.of()).stream())
                .distinct()
                .toList();
    }

    LinkCredential forLink(Ticket ticket) {
        return new LinkCredential(
                new Actor.Via(Actor.Kind.ADMIN_LOGIN, ticket.name()),
                null,
                Digest.of(settings.issuer().getBytes(UTF_8)),
                ticket.endsAt(),
                seal(ticket, Use.LINK));
    }

    /** Whether the person who made a link could still make it. */
    boolean mayLink(String credential, String space, Instant now) {
        return open(credential, Use.LINK, now)
                .map(this::scopes)
                .filter(scopes -> AdminRight.WRITE.isGivenBy(needed -> Scopes.anyCovers(scopes, needed), space))
                .isPresent();
    }

    private String seal(Ticket ticket, Use use) {
        return PREFIX + sealer.seal(Json.bytes(ticket), context(use));
    }

    private List<String> context(Use use) {
        return List.of(
                "sso-ticket", use.name(), settings.issuer(), settings.clientId(), settings.claim(), rootKey.toHex());
    }

    private static String digest(String group) {
        return Digest.of(group.getBytes(UTF_8)).toHex().substring(0, 16);
    }

    private static RefusedException forbidden(Person person, String reason) {
        return new RefusedException(ErrorCode.FORBIDDEN, "You are " + person.name() + ", but " + reason);
    }
}
