package dev.keyward.api.dashboard;

import dev.keyward.api.dashboard.view.UpgradeView;
import dev.keyward.api.dashboard.view.VerifierView;
import dev.keyward.api.routing.Lane;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The verifiers, by region, and an upgrade that is not finished. */
final class FleetScreen {
    private FleetScreen() {}

    static List<Screen<AdminVisit>> screens() {
        return List.of(
                Screen.get("/fleet", FleetScreen::show),
                Screen.poll("/fleet/again", FleetScreen::verifiers),
                Screen.post("/fleet/upgrade", Lane.CONFIGURE, FleetScreen::finishUpgrade));
    }

    /** A poll leaves the upgrade out, since asking for it costs a command. */
    private static Response show(AdminVisit visit) throws InterruptedException {
        UpgradeView upgrade = visit.call(new ApiCall("GET", "v1", "upgrade")).as(UpgradeView.class);
        return verifiers(visit).with("upgrade", upgrade);
    }

    private static Response finishUpgrade(AdminVisit visit) throws InterruptedException {
        return Response.done(
                "Upgrade finished.",
                visit.call(new ApiCall("POST", "v1", "upgrade")).body());
    }

    private static Response verifiers(AdminVisit visit) throws InterruptedException {
        Map<String, List<VerifierView>> regions = new ApiCall("GET", "v1", "verifiers")
                .all(visit::call).stream()
                        .map(item -> Json.read(item, VerifierView.class))
                        .collect(Collectors.groupingBy(VerifierView::region, TreeMap::new, Collectors.toList()));
        return Response.page("fleet", visit.frame("Fleet", "Fleet")).with("regions", regions);
    }
}
