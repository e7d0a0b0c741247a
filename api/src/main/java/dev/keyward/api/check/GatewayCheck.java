package dev.keyward.api.check;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.Cors;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.KeyForms;
import dev.keyward.api.http.PresentedKeys;
import dev.keyward.api.login.Logins;
import dev.keyward.api.login.SigningKeyWaits;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.KeyForm;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Credential;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.KnownKey;
import dev.keyward.verifier.replica.SpacePolicy;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides a client's request to a protected API, and words the headers for the API and for the client. The gateway
 * routes and the proxy share it, so they cannot differ. It runs on the I/O thread.
 */
public final class GatewayCheck {
    private static final HttpString KIND = new HttpString("X-Auth-Kind");
    private static final HttpString OWNER = new HttpString("X-Auth-Owner");
    private static final HttpString KEY_ID = new HttpString("X-Auth-Key-Id");
    private static final HttpString SCOPES = new HttpString("X-Auth-Scopes");
    private static final HttpString PLAN = new HttpString("X-Auth-Plan");
    private static final HttpString DENIED_SCOPES = new HttpString("X-Auth-Denied-Scopes");

    /** What was asked, under which version of the space, and what came of it. */
    public record Decision(SpacePolicy space, Credential credential, CheckRequest request, CheckResult result) {
        public ErrorAnswer refusal() {
            return ErrorAnswer.of(result, space.file());
        }
    }

    private final Verifier verifier;
    private final GatewayLogins beforeWaiting;
    private final GatewayLogins afterWaiting;
    private final SigningKeyWaits waits;
    private final ScopeHeaders scopeHeaders = new ScopeHeaders();

    public GatewayCheck(Verifier verifier, Logins logins) {
        this.verifier = verifier;
        this.beforeWaiting = new GatewayLogins(logins, true);
        this.afterWaiting = new GatewayLogins(logins, false);
        this.waits = new SigningKeyWaits(logins);
    }

    /**
     * Checks the request, and puts the headers for the client in the exchange's answer.
     *
     * @param retry null, or what to run once the signing key of a login token has been fetched
     * @return null if {@code retry} takes over. Nothing has been counted then
     */
    public @Nullable Decision decide(
            HttpServerExchange exchange,
            SpacePolicy space,
            CheckRequest.Forwarded forwarded,
            @Nullable Runnable retry) {
        return decide(exchange, space, forwarded, retry, false);
    }

    /** As the other. One that {@code paysLater} needs and spends no credits until {@link #pay}. */
    public @Nullable Decision decide(
            HttpServerExchange exchange,
            SpacePolicy space,
            CheckRequest.Forwarded forwarded,
            @Nullable Runnable retry,
            boolean paysLater) {
        HeaderMap headers = exchange.getRequestHeaders();
        GatewayLogins logins = retry != null ? beforeWaiting : afterWaiting;
        List<KeyForm> extraForms = space.extraKeyForms();
        Credential credential = extraForms.isEmpty()
                ? PresentedKeys.of(headers, space.file(), logins)
                : PresentedKeys.of(headers, queryOf(exchange, forwarded), space.file(), extraForms, logins);
        CheckRequest request = new CheckRequest(space.file().id(), credential)
                .through(forwarded)
                .from(() -> ForwardedRequest.client(headers, space.trustedProxies()));
        CheckResult result;
        try {
            result = verifier.check(paysLater ? request.freeOfCredits() : request);
        } catch (GatewayLogins.KeyMissing missing) {
            waits.hold(exchange, List.of(missing.space), missing.token, requireNonNull(retry));
            return null;
        }
        putForClient(exchange, result);
        Cors.addHeaders(space.file(), headers, exchange.getResponseHeaders());
        if (!extraForms.isEmpty()
                && !result.isValid()
                && ErrorAnswer.of(result, space.file()).status() == 401) {
            KeyForms.challenge(exchange.getResponseHeaders(), space.file().gateway());
        }
        return new Decision(space, credential, request, result);
    }

    /** Takes the credits of a request that pays later. Gives its refusal if it cannot, and otherwise null. */
    public @Nullable ErrorAnswer pay(HttpServerExchange exchange, Decision admitted) {
        try {
            CheckResult paid = verifier.pay(admitted.space(), admitted.result());
            AnswerWriter.creditsHeader(exchange.getResponseHeaders(), paid);
            return paid.isValid() ? null : ErrorAnswer.of(paid, admitted.space().file());
        } catch (RefusedException outage) {
            return ErrorAnswer.of(outage.refusal());
        }
    }

    /** Charges an admitted caller more, and tells the client what is then left. */
    public void spend(HttpServerExchange exchange, Decision admitted, long cost) {
        AnswerWriter.creditsHeader(
                exchange.getResponseHeaders(), verifier.spend(admitted.space(), admitted.result(), cost));
    }

    /**
     * Whether a caller who was admitted still has access, for a stream that stays open. It spends nothing, and what has
     * run out since, such as a limit, does not count. In doubt the answer is no.
     */
    public boolean stillAdmits(Decision admitted) {
        try {
            CheckResult now = verifier.check(admitted.request().freeOfCredits().asTrial());
            return now.isValid() || now.code().status() == 429;
        } catch (RefusedException | GatewayLogins.KeyMissing inDoubt) {
            return false;
        }
    }

    /**
     * Whether it is a preflight that Keyward answers, in place of a check. One that the space would refuse whatever its
     * key is not: a browser that was let through over plain HTTP would go on to send the key.
     */
    public static boolean isPreflight(Space space, CheckRequest.Forwarded forwarded, HeaderMap headers) {
        return space.gateway().cors() != null
                && Cors.isPreflight(forwarded.method(), headers)
                && space.enabled()
                && (forwarded.https() || !space.gateway().requireHttps());
    }

    /** For a preflight, which some gateways pass on. The client's own headers of these names must not go with it. */
    static void putAnonymous(HeaderMap headers, Space space) {
        if (space.plans() != null) {
            headers.put(PLAN, HeaderText.NONE);
        }
        headers.put(KIND, "anonymous");
        List.of(OWNER, KEY_ID, SCOPES, DENIED_SCOPES).forEach(name -> headers.put(name, HeaderText.NONE));
    }

    /** Envoy and the proxy have the client's query as their own. */
    private static String queryOf(HttpServerExchange exchange, CheckRequest.Forwarded forwarded) {
        String uri = forwarded.rawUri();
        int mark = uri == null ? -1 : uri.indexOf('?');
        return uri == null || mark < 0 ? exchange.getQueryString() : uri.substring(mark + 1);
    }

    /** Who the caller is. All five are always sent: for one that is absent, some gateways keep the client's own. */
    public void putForApi(HeaderMap headers, Decision admitted) {
        CheckResult result = admitted.result();
        KnownKey key = result.known();
        String owner = result.owner();
        ScopeHeaders.Values scopes = scopeHeaders.of(result.scopes());
        headers.put(KIND, key != null ? "key" : owner != null ? "user" : "anonymous")
                .put(OWNER, owner == null ? HeaderText.NONE : HeaderText.of(owner))
                .put(KEY_ID, key == null ? HeaderText.NONE : key.id().value())
                .put(SCOPES, scopes.held())
                .put(DENIED_SCOPES, scopes.denied());
        if (admitted.space().file().plans() != null) {
            headers.put(PLAN, result.plan() == null ? HeaderText.NONE : result.plan());
        }
    }

    /** They go with an admission and with a refusal. Behind the proxy, each replaces the API's own of that name. */
    private static void putForClient(HttpServerExchange exchange, CheckResult result) {
        AnswerWriter.rateLimitHeaders(exchange, result.quota());
        AnswerWriter.creditsHeader(exchange.getResponseHeaders(), result);
    }
}
