package dev.keyward.dashboard.fleet;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.html.PagedList;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.UpgradeStatus;
import dev.keyward.schemas.answers.VerifierAnswer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The verifiers, by region, and an upgrade that is not finished. */
public final class FleetPages {
    private final Operations operations;

    public FleetPages(Operations operations) {
        this.operations = operations;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.get("/fleet", this::show),
                PageRoute.poll("/fleet/again", this::verifiers),
                PageRoute.post("/fleet/upgrade", Lane.CONFIGURE, this::finishUpgrade));
    }

    /** A poll leaves the upgrade out, since asking for it costs a command. */
    private Response show(AdminVisit visit) throws InterruptedException {
        UpgradeStatus upgrade = operations.upgrade().status(visit.call(AdminRight.READ));
        return verifiers(visit).with("upgrade", upgrade);
    }

    private Response finishUpgrade(AdminVisit visit) throws InterruptedException {
        return Response.done(
                "Upgrade finished.",
                operations.upgrade().finish(visit.call(AdminRight.EVERYTHING)).propagation());
    }

    private Response verifiers(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.READ);
        List<VerifierAnswer> verifiers =
                PagedList.all(paging -> operations.fleet().list(call, paging));
        Map<String, List<VerifierAnswer>> regions = verifiers.stream()
                .collect(Collectors.groupingBy(VerifierAnswer::region, TreeMap::new, Collectors.toList()));
        return Response.page("fleet/verifiers", visit.frame("Fleet", "Fleet")).with("regions", regions);
    }
}
