package dev.keyward.dashboard.spaces;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.AdminRight;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.login.LoginOutcome;
import dev.keyward.api.login.Logins;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.TokenForm;
import dev.keyward.verifier.CheckRequest;
import dev.keyward.verifier.CheckResult;
import dev.keyward.verifier.Credential;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.SpacePolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tries a key against a route, by the very path that decides real checks. It spends nothing and is no use. */
public final class TryKeyForm {
    private final Verifier verifier;
    private final Logins logins;

    public TryKeyForm(Verifier verifier, Logins logins) {
        this.logins = logins;
        this.verifier = verifier;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(PageRoute.post(SpacePages.SPACE + "/try", Lane.READ, this::attempt));
    }

    private Response attempt(AdminVisit visit) {
        visit.require(AdminRight.READ, visit.space());
        PostedForm form = visit.form();
        SpacePolicy space = verifier.space(visit.space());
        IpAddress address = address(form.text("ip").strip());
        String path = form.text("path").strip();
        String text = form.text("key").strip();
        boolean accessToken = space.file().tokens() != null && TokenForm.matches(text);
        LoginOutcome login = !accessToken && Logins.isToken(text) ? logins.check(space.file(), text) : null;
        CheckRequest request = request(space.file(), text, login)
                .needing(form.words("scopes"))
                .from(() -> address)
                .asTrial();
        if (!path.isEmpty()) {
            if (!path.startsWith("/")) {
                throw Refusal.invalid("path", "must start with a slash, such as /v1/orders.")
                        .exception();
            }
            request.through(new CheckRequest.Forwarded(form.text("method"), asSent(path), form.has("https")));
        }
        CheckResult result = verifier.check(request);
        Space.Route route = path.isEmpty() ? null : space.routes().match(form.text("method"), asSent(path));
        return Response.fragment("spaces/tryKey")
                .with("space", visit.space())
                .with("result", result)
                .with("route", route)
                .with("refusal", result.isValid() ? null : ErrorAnswer.of(result, space.file()))
                .with("why", why(result, route, address))
                .with("login", login == null || result.key() != null ? null : explain(space.file(), login));
    }

    private static CheckRequest request(Space space, String text, @Nullable LoginOutcome outcome) {
        if (outcome == null || !space.gateway().acceptLogins()) {
            return CheckRequest.ofKeyOrToken(space.id(), text);
        }
        Credential.Login login = outcome instanceof LoginOutcome.Refused refused
                ? new Credential.InvalidLogin(refused.message())
                : new Credential.User(((Logins.Login) outcome).owner());
        return new CheckRequest(space.id(), new Credential.KeyOrLogin(Secret.of(text), () -> login));
    }

    private static String explain(Space space, LoginOutcome outcome) {
        if (space.logins().isEmpty()) {
            return "This looks like a login token, and the space file has no login section.";
        }
        if (outcome instanceof LoginOutcome.Refused refused) {
            return refused.message();
        }
        return "It is valid, and names the owner " + ((Logins.Login) outcome).owner() + "."
                + (space.gateway().acceptLogins()
                        ? ""
                        : " But gateway.acceptLogins is off, so it opens only the self-service routes.");
    }

    private static String why(CheckResult result, Space.@Nullable Route route, @Nullable IpAddress address) {
        return switch (result.code()) {
            case VALID ->
                result.key() == null
                        ? result.owner() == null
                                ? "This route admits callers who have no key."
                                : "The login is admitted."
                        : "The key is in force, and has every scope that this needs.";
            case ROUTE_NOT_ALLOWED ->
                route == null
                        ? "No route of the space file matches this method and path, so keys are refused."
                        : "The first route that matches admits no keys.";
            case INSUFFICIENT_SCOPE ->
                "The key lacks the scope " + String.join(" and the scope ", requireNonNull(result.missingScopes()))
                        + ". A scope is lacking if the key does not hold it, or its owner is denied it.";
            case NOT_IN_PLAN ->
                result.missingScopes() == null
                        ? result.message()
                        : "The key has the scope " + String.join(" and the scope ", result.missingScopes())
                                + ", which its owner's plan leaves out.";
            case IP_NOT_ALLOWED ->
                address == null
                        ? "The key works only from listed addresses. Give the client's address."
                        : "The key does not list this address.";
            default -> result.message();
        };
    }

    /** As a client would put it on the wire. */
    private static String asSent(String path) {
        return PercentEncoding.encode(path, "!#$%&'()*+,-./:;=?@[\\]_~");
    }

    private static @Nullable IpAddress address(String text) {
        IpAddress address = IpAddress.parse(text);
        if (address == null && !text.isEmpty()) {
            throw Refusal.invalid("ip", "must be one address, such as 203.0.113.10 or 2001:db8::1.")
                    .exception();
        }
        return address;
    }
}
