package dev.keyward.api.operations;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.registry.readmodel.InMemoryPaging;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.ForgottenVerifier;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.VerifierAnswer;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.verifier.fleet.Fleet;
import java.util.Locale;

/** Listing the verifiers, and forgetting one that is gone. */
public final class FleetOperations {
    private final Fleet fleet;
    private final WritePath writes;

    FleetOperations(Fleet fleet, WritePath writes) {
        this.fleet = fleet;
        this.writes = writes;
    }

    public Page<VerifierAnswer> list(Call<Admin> call, PageRequest paging) throws InterruptedException {
        call.caller().require(AdminRight.READ, null);
        Fleet.Listing listing = fleet.list();
        if (listing.stale()) {
            call.notes().markStale();
        }
        return InMemoryPaging.page(listing.members(), FleetOperations::place, paging)
                .map(FleetOperations::view);
    }

    public Confirmed<ForgottenVerifier> forget(Call<Admin> call, String id) throws InterruptedException {
        call.caller().require(AdminRight.EVERYTHING, null);
        return new Confirmed<>(new ForgottenVerifier(id, fleet.forget(id)), writes.confirmAll(call.origin()));
    }

    private static String place(Fleet.Standing standing) {
        Announcement announcement = standing.member().announcement();
        return announcement.id() + '\0' + announcement.run();
    }

    private static VerifierAnswer view(Fleet.Standing standing) {
        Announcement announcement = standing.member().announcement();
        return new VerifierAnswer(
                announcement.id(),
                announcement.run(),
                announcement.region(),
                announcement.version(),
                announcement.level(),
                standing.status().name().toLowerCase(Locale.ROOT),
                standing.lag(),
                standing.member().lastSeenAt(),
                standing.member().answersUntil());
    }
}
