package dev.keyward.proxy;

import dev.keyward.api.check.GatewayCheck;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.proxy.forward.Admission;
import dev.keyward.proxy.headers.CostHeader;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import io.undertow.client.ClientRequest;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ties a request that has passed to the check that it passed. */
record AdmittedRequest(
        HttpServerExchange exchange,
        ClientRequest request,
        GatewayCheck check,
        GatewayCheck.Decision decision,
        ProxyMetrics metrics)
        implements Admission {
    private static final Logger LOG = LoggerFactory.getLogger(AdmittedRequest.class);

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
        long cost = CostHeader.take(headers);
        if (cost > 0 && owner() != null) {
            spend(cost);
        }
    }

    @Override
    public @Nullable ErrorAnswer pay() {
        return check.pay(exchange, decision);
    }

    /** Charging nothing still tells the client its balance. */
    @Override
    public void replayed() {
        spend(0);
    }

    /** The API has done its work, so its answer passes whatever becomes of the charge. */
    private void spend(long cost) {
        try {
            check.spend(exchange, decision, cost);
        } catch (RefusedException unknownBalance) {
            LOG.warn("A cost of {} was not charged. {}", cost, unknownBalance.getMessage());
        }
    }
}
