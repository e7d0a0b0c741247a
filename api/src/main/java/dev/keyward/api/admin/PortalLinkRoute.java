package dev.keyward.api.admin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Addresses;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.LinkSource;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.access.Right;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Views;
import dev.keyward.api.manage.Writes;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.input.Fields;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.List;

/** Hands out links to an owner's own key page. */
public final class PortalLinkRoute {
    private final Reads reads;
    private final Writes writes;
    private final PortalLinks links;
    private final Addresses addresses;

    public PortalLinkRoute(Reads reads, Writes writes, PortalLinks links, Addresses addresses) {
        this.reads = reads;
        this.writes = writes;
        this.links = links;
        this.addresses = addresses;
    }

    public List<Route<Admin>> routes() {
        return List.of(Route.admin("POST", OwnerRoutes.OWNER + "/portal-link", Right.WRITE, this::create));
    }

    private JsonNode create(Request<Admin> request) throws InterruptedException {
        if (reads.spaceToWrite(request.path("space")).id().equals(Space.ADMIN)) {
            throw new RefusedException(
                    ErrorCode.FORBIDDEN,
                    "The space _admin has no key page, since its holder could give themselves every right. Create an admin key instead.");
        }
        var unused = Fields.of(request.json());
        String base = addresses.admin(request::header);
        ChainId chain = OwnerRoutes.chain(request);
        LinkSource source = request.caller().asSource().apply(chain.space());
        // It changes nothing, but goes the way of a write so that a repeat gets the same link.
        Writes.Written written = writes.write(
                request, chain, new Writes.Kept(links.issue(chain, source, Instant.now()), null), Action.Remember::new);
        String token = requireNonNull(written.kept().secret());
        return Views.withPropagation(
                Json.object()
                        .put("url", base + PortalLinks.PATH + "#" + token)
                        .put("expiresAt", Views.time(links.read(token).expiresAt())),
                written.propagation());
    }
}
