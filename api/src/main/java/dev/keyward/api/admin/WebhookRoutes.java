package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.operations.WebhookOperations;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import java.util.List;

/** A space's webhooks. */
public final class WebhookRoutes {
    private static final String ALL = SpaceRoutes.SPACE + "/webhooks";
    private static final String ONE = ALL + "/{id}";

    private final WebhookOperations webhooks;

    public WebhookRoutes(Operations operations) {
        this.webhooks = operations.webhooks();
    }

    public List<Route<Admin>> routes() {
        return List.of(
                route("POST", ALL, request -> webhooks.create(request.call(), space(request), request.json()))
                        .creating(),
                route("GET", ALL, request -> webhooks.list(request.call(), space(request), request.paging()))
                        .paged(),
                route("GET", ONE, request -> webhooks.get(request.call(), space(request), id(request))),
                route(
                        "PATCH",
                        ONE,
                        request -> webhooks.update(request.call(), space(request), id(request), request.json())),
                route("DELETE", ONE, request -> webhooks.delete(bodiless(request), space(request), id(request))),
                route("POST", ONE + "/test", request -> webhooks.test(bodiless(request), space(request), id(request)))
                        .in(Lane.WEBHOOK_TEST),
                route(
                        "POST",
                        ONE + "/rotate",
                        request -> webhooks.rotate(bodiless(request), space(request), id(request))),
                route(
                        "POST",
                        ONE + "/replay",
                        request -> webhooks.replay(request.call(), space(request), id(request), request.json())),
                route(
                                "GET",
                                ONE + "/deliveries",
                                request -> webhooks.deliveries(
                                        request.call(), space(request), id(request), request.paging()))
                        .paged());
    }

    private static Route<Admin> route(String method, String path, Route.Handler<Admin> handler) {
        return Route.admin(method, path, AdminRight.CONFIGURE, handler);
    }

    private static Call<Admin> bodiless(Request<Admin> request) {
        request.requireNoFields();
        return request.call();
    }

    private static String space(Request<Admin> request) {
        return request.path("space");
    }

    private static String id(Request<Admin> request) {
        return request.path("id");
    }
}
