package dev.keyward.dashboard.keys;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.Operations;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.Revocation;
import java.util.List;

/** Revokes the keys that are ticked in a list. */
final class SelectedKeys {
    private static final int MAX_KEYS = 100;

    private final Operations operations;

    SelectedKeys(Operations operations) {
        this.operations = operations;
    }

    Response revoke(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.WRITE);
        List<String> ids = visit.form().ticked("key.");
        if (ids.isEmpty() || ids.size() > MAX_KEYS) {
            throw new RefusedException(ErrorCode.INVALID_REQUEST, "Tick 1 to " + MAX_KEYS + " keys.");
        }
        Propagation propagation = operations
                .keys()
                .revokeAll(
                        call,
                        visit.space(),
                        ids.stream().map(KeyId::new).toList(),
                        new Revocation(visit.form().text("reason")));
        return Response.done(Formats.count(ids.size(), "key") + " revoked", propagation)
                .with("important", true);
    }
}
