package dev.keyward.proxy;

import dev.keyward.api.check.GatewayCheck;
import dev.keyward.proxy.forward.Admission;
import dev.keyward.schemas.spaces.Space;
import io.undertow.client.ClientRequest;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import org.jspecify.annotations.Nullable;

/** Ties a request that has passed to the check that it passed. */
record AdmittedRequest(
        HttpServerExchange exchange,
        ClientRequest request,
        GatewayCheck check,
        GatewayCheck.Decision decision,
        ProxyMetrics metrics)
        implements Admission {

    @Override
    public Space space() {
        return decision.space().file();
    }

    @Override
    public @Nullable String owner() {
        return decision.result().owner();
    }

    @Override
    public boolean stands() {
        return check.stillAdmits(decision);
    }

    @Override
    public void answered(HeaderMap headers) {
        metrics.answered();
    }

    @Override
    public void replayed() {}
}
