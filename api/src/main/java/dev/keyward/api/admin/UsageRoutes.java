package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.requests.UsagePeriod;
import dev.keyward.schemas.usage.OwnerUsage;
import dev.keyward.schemas.usage.UsageHour;
import java.util.List;

/** Hourly counts of checks, by outcome. */
public final class UsageRoutes {

    private final Operations operations;

    public UsageRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("GET", SpaceRoutes.SPACE + "/usage", AdminRight.READ, this::ofSpace)
                        .paged()
                        .taking(UsagePeriod.PARAMETERS),
                Route.admin("GET", SpaceRoutes.SPACE + "/usage/owners", AdminRight.READ, this::ofOwners)
                        .paged()
                        .taking(UsagePeriod.PARAMETERS),
                Route.admin("GET", KeyRoutes.KEY + "/usage", AdminRight.READ, this::ofKey)
                        .paged()
                        .taking(UsagePeriod.PARAMETERS));
    }

    private Page<UsageHour> ofSpace(Request<Admin> request) throws InterruptedException {
        return operations
                .usage()
                .hours(
                        request.call(),
                        request.path("space"),
                        null,
                        UsagePeriod.read(request.query()),
                        request.paging());
    }

    private Page<UsageHour> ofKey(Request<Admin> request) throws InterruptedException {
        return operations
                .usage()
                .hours(
                        request.call(),
                        request.path("space"),
                        request.keyId(),
                        UsagePeriod.read(request.query()),
                        request.paging());
    }

    private Page<OwnerUsage> ofOwners(Request<Admin> request) throws InterruptedException {
        return operations
                .usage()
                .owners(request.call(), request.path("space"), UsagePeriod.read(request.query()), request.paging());
    }
}
