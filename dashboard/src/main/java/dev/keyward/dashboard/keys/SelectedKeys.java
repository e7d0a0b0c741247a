package dev.keyward.dashboard.keys;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.AnswerNotes;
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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Revokes the keys that are ticked in a list. */
final class SelectedKeys {
    private static final int MAX_KEYS = 100;

    /** Each may wait for a silent verifier, which must not hold back the others for long. */
    private static final int AT_ONCE = 20;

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
        Revocation revocation = new Revocation(visit.form().text("reason"));
        var unused = revocation.validReason();
        List<Callable<Propagation>> writes = ids.stream()
                .<Callable<Propagation>>map(id -> () -> operations
                        .keys()
                        .revoke(
                                Call.of(call.caller(), call.origin(), new AnswerNotes()),
                                visit.space(),
                                new KeyId(id),
                                revocation)
                        .propagation())
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
        try {
            return report(threads.invokeAll(writes));
        } finally {
            threads.shutdownNow();
        }
    }

    private static Response report(List<Future<Propagation>> writes) throws InterruptedException {
        List<Propagation> made = new ArrayList<>();
        RefusedException refused = null;
        for (Future<Propagation> write : writes) {
            try {
                made.add(write.get());
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof RefusedException refusal)) {
                    throw new IllegalStateException("A revocation failed", e);
                }
                refused = refusal;
            }
        }
        if (refused != null) {
            throw new RefusedException(
                    refused.refusal().code(),
                    "Only " + made.size() + " of " + Formats.count(writes.size(), "key")
                            + " are known to be revoked. It is safe to repeat. " + refused.getMessage());
        }
        Propagation worst = made.stream()
                .min(Comparator.comparing(Propagation::confirmed)
                        .thenComparing(one -> -one.pending().size()))
                .orElseThrow();
        return Response.done(Formats.count(made.size(), "key") + " revoked", worst)
                .with("important", true);
    }
}
