package dev.keyward.api.operations;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.LinkCredential;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.calls.Call;
import dev.keyward.registry.readmodel.OwnerQueries;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.PortalLink;
import dev.keyward.schemas.answers.RevokedKeys;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.requests.OwnerFilter;
import dev.keyward.schemas.requests.OwnerInput;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.selfservice.OwnAccess;
import dev.keyward.schemas.spaces.PlanSection;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an administrator can do with owners. */
public final class OwnerOperations {
    private final Lookups reads;
    private final WritePath writes;
    private final PortalLinks links;

    OwnerOperations(Lookups reads, WritePath writes, PortalLinks links) {
        this.reads = reads;
        this.writes = writes;
        this.links = links;
    }

    public Page<OwnerAnswer> list(Call<Admin> call, String space, OwnerFilter filter, PageRequest paging)
            throws InterruptedException {
        call.caller().require(AdminRight.READ, space);
        Space file = reads.space(call, space).space();
        if (filter.plan() != null) {
            PlanSection.readName(InputValue.of("plan", filter.plan()), file.planNames());
        }
        return reads.model()
                .owners()
                .list(file, filter, paging)
                .map(holding -> OwnerAnswer.of(holding.owner(), holding.liveKeys(), file));
    }

    /** What is left of each limit that the owner's keys and logins share, as far as this node knows. */
    public List<OwnAccess.LimitLeft> limitsLeft(Call<Admin> call, String space, String owner) {
        call.caller().require(AdminRight.READ, space);
        try {
            return OwnAccessOperations.limitsLeft(reads, space, owner);
        } catch (RefusedException verifierIsBehind) {
            // The owner's page must open during an outage too.
            return List.of();
        }
    }

    public OwnerAnswer get(Call<Admin> call, String space, String owner) throws InterruptedException {
        call.caller().require(AdminRight.READ, space);
        Space file = reads.space(call, space).space();
        OwnerQueries.Holding holding = reads.model().owners().named(chain(space, owner));
        call.notes().tag(holding.owner().version());
        return OwnerAnswer.of(holding.owner(), holding.liveKeys(), file);
    }

    public Confirmed<OwnerAnswer> update(Call<Admin> call, String space, String owner, SettingsPatch patch)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        if (patch.mentions(OwnerField.PLAN)) {
            // The space may just have gained or dropped the plan.
            var unused = reads.model().catchUp();
        }
        Space file = reads.spaceToWrite(space);
        if (patch.mentions(OwnerField.DENIED_SCOPES) || patch.mentions(OwnerField.OPT_IN_SCOPES)) {
            // They are judged beside those that stand. If these cannot be had, a denial must still work.
            var unused = reads.model().catchUp();
        }
        ChainId chain = chain(space, owner);
        OwnerSettings current = reads.model().owners().named(chain).owner().settings();
        WritePath.Written written = writes.write(
                call,
                chain,
                WritePath.Kept.NOTHING,
                () -> new Action.UpdateOwner(
                        OwnerInput.patch(patch, current, file), call.ifMatch().version()));
        Result.OwnerResult result = written.result(Result.OwnerResult.class);
        call.notes().tag(result.owner().version());
        return written.answer(OwnerAnswer.of(result.owner(), result.liveKeys(), file));
    }

    public Confirmed<RevokedKeys> revokeKeys(Call<Admin> call, String space, String owner, Revocation revocation)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        ChainId chain = chain(reads.spaceToWrite(space).id(), owner);
        Long version = call.ifMatch().version();
        if (version != null) {
            reads.model().requireCaughtUp();
        }
        WritePath.Written written = writes.write(call, chain, WritePath.Kept.NOTHING, () -> {
            requireVersion(chain, version);
            return new Action.RevokeOwnerKeys(revocation.validReason());
        });
        return written.answer(
                new RevokedKeys(owner, written.result(Result.OwnerResult.class).revokedKeys()));
    }

    /** A link to the owner's own key page. {@code baseUrl} is the admin port as the owner's browser sees it. */
    public Confirmed<PortalLink> portalLink(Call<Admin> call, String space, String owner, String baseUrl)
            throws InterruptedException {
        call.caller().require(AdminRight.WRITE, space);
        if (reads.spaceToWrite(space).id().equals(Space.ADMIN)) {
            throw new RefusedException(
                    ErrorCode.FORBIDDEN,
                    "The space _admin has no key page, since its holder could give themselves every right. Create an admin key instead.");
        }
        ChainId chain = chain(space, owner);
        LinkCredential source = call.caller().asSource().apply(space);
        // It changes nothing, but goes the way of a write so that a repeat gets the same link.
        WritePath.Written written = writes.write(
                call, chain, new WritePath.Kept(links.issue(chain, source, Instant.now()), null), Action.Remember::new);
        String token = requireNonNull(written.kept().secret());
        return written.answer(new PortalLink(
                baseUrl + PortalLinks.PATH + "#" + token, links.read(token).expiresAt()));
    }

    /** The command carries no version, so this is decided just before it, not in the same step. */
    private void requireVersion(ChainId chain, @Nullable Long version) {
        if (version != null
                && version != reads.model().owners().named(chain).owner().version()) {
            throw new RefusedException(
                    ErrorCode.PRECONDITION_FAILED,
                    "The owner does not have the ETag in If-Match. Get it again, and retry with its new ETag.");
        }
    }

    private static ChainId chain(String space, String owner) {
        return new ChainId(space, OwnerInput.name(InputValue.of("owner", owner)));
    }
}
