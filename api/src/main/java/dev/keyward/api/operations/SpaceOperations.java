package dev.keyward.api.operations;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.SigningKeyVault;
import dev.keyward.api.calls.Call;
import dev.keyward.api.login.Logins;
import dev.keyward.registry.readmodel.InMemoryPaging;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.answers.SummaryAnswer;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.spaces.SpaceWarnings;
import dev.keyward.schemas.tokens.SigningKeyIds;
import dev.keyward.schemas.tokens.SigningKeys;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an administrator can do with space files. */
public final class SpaceOperations {
    /** The most that a file may take as it is sent. */
    public static final int MAX_FILE_BYTES = 512 * 1024;

    private final Lookups reads;
    private final WritePath writes;
    private final SigningKeyVault vault;

    SpaceOperations(Lookups reads, WritePath writes, SigningKeyVault vault) {
        this.vault = vault;
        this.reads = reads;
        this.writes = writes;
    }

    /** The spaces that the caller may read. */
    public Page<Space> list(Call<Admin> call, PageRequest paging) throws InterruptedException {
        call.caller().require(AdminRight.READ, null);
        reads.catchUp(call);
        List<Space> readable = reads.model().spaces().stream()
                .map(ConfiguredSpace::space)
                .filter(space -> call.caller().may(AdminRight.READ, space.id()))
                .toList();
        return InMemoryPaging.page(readable, Space::id, paging);
    }

    public Space get(Call<Admin> call, String id) throws InterruptedException {
        call.caller().require(AdminRight.READ_OR_CONFIGURE, id);
        return tagged(call, reads.space(call, id));
    }

    public SummaryAnswer summary(Call<Admin> call, String id) throws InterruptedException {
        call.caller().require(AdminRight.READ, id);
        var unused = reads.space(call, id);
        return reads.model().keys().summary(id, Instant.now());
    }

    /** Creates or replaces a space. The file must have come from {@link SpaceFile}. */
    public Confirmed<Space> put(Call<Admin> call, Space file) throws InterruptedException {
        call.caller().require(AdminRight.CONFIGURE, file.id());
        Logins.requireUsable(file);
        if (call.ifMatch().mustExist()) {
            requireExisting(file.id());
        }
        // Both of the next two compare the file with the one that stands.
        var unused = reads.model().catchUp();
        requirePlansInUse(file);
        Action action = new Action.ConfigureSpace(
                file,
                call.caller().may(AdminRight.EVERYTHING, null),
                call.ifMatch().version());
        List<String> takenOver = ownersTakenOver(file);
        WritePath.Written written = writes.write(call.origin(), ChainId.ofSpace(file.id()), action);
        return new Confirmed<>(
                tagged(call, written.result(Result.SpaceResult.class).space()),
                file.tokens() == null
                        ? written.propagation()
                        : createSigningKeys(call, file.id()).orElse(written.propagation()),
                Stream.of(written.warnings(), takenOver, SpaceWarnings.of(file))
                        .flatMap(List::stream)
                        .toList());
    }

    /** Null for a space whose file has never had {@code tokens}. */
    public @Nullable SigningKeyIds signingKeys(Call<Admin> call, String id) throws InterruptedException {
        call.caller().require(AdminRight.READ_OR_CONFIGURE, id);
        reads.catchUp(call);
        SigningKeys keys = reads.model().ledger().signingKeys(id);
        return keys == null ? null : SigningKeyIds.of(keys, Instant.now());
    }

    /** Has the next signing key sign. If that cannot be opened, as after the loss of the sealing key, a new one does. */
    public Confirmed<SigningKeyIds> rotateSigningKey(Call<Admin> call, String id) throws InterruptedException {
        call.caller().require(AdminRight.CONFIGURE, id);
        reads.model().requireCaughtUp();
        if (reads.spaceToWrite(id).tokens() == null) {
            throw Refusal.noTokens(id).exception();
        }
        SigningKeys before = reads.model().ledger().signingKeys(id);
        Action action = new Action.ChangeSigningKeys(
                SigningKeys.Cause.ROTATED,
                before != null && vault.open(id, before.next()).isPresent()
                        ? List.of(vault.generate(id))
                        : List.of(vault.generate(id), vault.generate(id)));
        // Making an RSA key can take seconds, which must not count against the command's deadline.
        Call<Admin> renewed =
                new Call<>(call.caller(), call.origin().renewed(), call.ifMatch(), call.idempotencyKey(), call.notes());
        WritePath.Written written = writes.write(renewed, ChainId.ofSpace(id), WritePath.Kept.NOTHING, () -> action);
        SigningKeyIds after = signingKeys(call, id);
        if (after == null) {
            throw new RefusedException(
                    ErrorCode.OUTCOME_UNKNOWN,
                    "This node cannot catch up with Kafka now. Retry with the same idempotency key.");
        }
        return written.answer(after);
    }

    /** Done here so that buying a token never writes. Its confirmation covers the file, which lies earlier in its chain. */
    private Optional<Propagation> createSigningKeys(Call<Admin> call, String id) throws InterruptedException {
        if (reads.model().ledger().signingKeys(id) != null) {
            return Optional.empty();
        }
        Action action = new Action.ChangeSigningKeys(
                SigningKeys.Cause.CREATED, List.of(vault.generate(id), vault.generate(id)));
        try {
            return Optional.of(writes.write(call.origin().renewed(), ChainId.ofSpace(id), action)
                    .propagation());
        } catch (RefusedException e) {
            throw new RefusedException(
                    ErrorCode.OUTCOME_UNKNOWN,
                    "The space file is stored, but its signing keys may not be. Send the file again, without If-Match.");
        }
    }

    /**
     * Owners lie in other partitions, so this is decided just before the write. One that is put on a dropped plan in
     * that moment has its checks refused.
     */
    private void requirePlansInUse(Space file) throws InterruptedException {
        ConfiguredSpace current = reads.model().space(file.id());
        List<String> dropped = current == null
                ? List.of()
                : current.space().planNames().stream()
                        .filter(plan -> !file.planNames().contains(plan))
                        .toList();
        if (!dropped.isEmpty()) {
            reads.model().requireCaughtUp();
        }
        for (String plan : dropped) {
            if (reads.model().owners().anyIsOn(file.id(), plan)) {
                throw new Refusal(
                                ErrorCode.CONFLICT,
                                "The file drops the plan '" + plan
                                        + "', which owners are on. Move them first: 'keyward owners list --plan " + plan
                                        + "' names them.",
                                "plans",
                                null)
                        .exception();
            }
        }
    }

    /** Only a warning, since an issuer's keys may have been imported under its prefix before its section is added. */
    private List<String> ownersTakenOver(Space file) {
        if (file.logins().stream().allMatch(login -> login.ownerPrefix() == null)) {
            return List.of();
        }
        ConfiguredSpace current = reads.model().space(file.id());
        List<Space.Login> before = current == null ? List.of() : current.space().logins();
        List<String> warnings = new ArrayList<>();
        for (Space.Login login : file.logins()) {
            String prefix = login.ownerPrefix();
            if (prefix != null
                    && before.stream()
                            .noneMatch(old -> prefix.equals(old.ownerPrefix())
                                    && old.issuer().equals(login.issuer()))
                    && reads.model().owners().anyStartsWith(file.id(), prefix)) {
                warnings.add(
                        "Some owners already start with the ownerPrefix '" + prefix
                                + "', so that issuer's users now manage their keys. If they should not, choose another prefix.");
            }
        }
        return warnings;
    }

    /** No space is ever deleted, so this need not be part of the command. */
    private void requireExisting(String id) throws InterruptedException {
        reads.model().requireCaughtUp();
        if (reads.model().space(id) == null) {
            throw new RefusedException(
                    ErrorCode.PRECONDITION_FAILED,
                    "If-Match is *, and the space does not exist. Leave the header out to create it.");
        }
    }

    private static Space tagged(Call<Admin> call, ConfiguredSpace configured) {
        call.notes().tag(configured.version());
        return configured.space();
    }
}
