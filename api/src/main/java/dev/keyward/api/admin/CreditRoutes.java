package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.CreditOperations;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.credits.Grant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The balances of owners and of keys. */
public final class CreditRoutes {
    private final Operations operations;

    public CreditRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<Admin>> routes() {
        return Stream.concat(
                        routes(
                                SpaceRoutes.SPACE + "/owners/{owner}/credits",
                                request -> CreditOperations.Holder.owner(request.path("space"), request.path("owner"))),
                        routes(
                                KeyRoutes.KEY + "/credits",
                                request -> CreditOperations.Holder.key(request.path("space"), request.keyId())))
                .toList();
    }

    private Stream<Route<Admin>> routes(String path, Function<Request<Admin>, CreditOperations.Holder> holder) {
        return Stream.of(
                Route.admin(
                        "GET",
                        path,
                        AdminRight.READ,
                        request -> operations.credits().get(request.call(), holder.apply(request))),
                Route.admin("POST", path, AdminRight.WRITE, request -> {
                    var unused = operations.lookups().spaceToWrite(request.path("space"));
                    return operations
                            .credits()
                            .grant(request.call(), holder.apply(request), Grant.read(request.json()));
                }),
                Route.admin("DELETE", path, AdminRight.WRITE, request -> {
                    request.requireNoFields();
                    return operations.credits().remove(request.call(), holder.apply(request));
                }));
    }
}
