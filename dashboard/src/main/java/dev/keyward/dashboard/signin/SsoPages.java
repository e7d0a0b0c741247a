package dev.keyward.dashboard.signin;

import dev.keyward.api.Pages;
import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.access.Sealer;
import dev.keyward.api.access.SingleSignOn;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.sso.IdentityProvider;
import dev.keyward.api.sso.Person;
import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.dashboard.visits.Sessions;
import dev.keyward.dashboard.visits.Visit;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The way to the identity provider and back. What the way back needs is in a sealed cookie, so any api node can serve it. */
public final class SsoPages {
    private static final String START = "/sign-in/sso";
    private static final String CALLBACK = START + "/callback";
    private static final String COOKIE = "keyward-sso";
    private static final Duration TIME_TO_SIGN_IN = Duration.ofMinutes(10);
    /** Browsers would read a second slash or a backslash as the start of another host, and follow dots out of the base path. */
    private static final Pattern OWN_PAGE = Pattern.compile("(?i)(?![^?]*/(?:\\.|%2e))/(?!/)[\\w.~%/?=&:+*@-]{0,1000}");

    /** @param next the page that was asked for */
    record Pending(IdentityProvider.Attempt attempt, String next, Instant endsAt) {}

    private final SingleSignOn sso;
    private final Sessions sessions;
    private final Sealer sealer;
    private final PublicUrls addresses;

    private SsoPages(SingleSignOn sso, Sessions sessions, Pages.Parts parts) {
        this.sso = sso;
        this.sessions = sessions;
        this.sealer = parts.sealer();
        this.addresses = parts.addresses();
    }

    /** None, unless single sign-on is set up. */
    public static List<PageRoute<Visit>> routes(Pages.Parts parts, Sessions sessions) {
        SingleSignOn sso = parts.sso();
        if (sso == null) {
            return List.of();
        }
        SsoPages pages = new SsoPages(sso, sessions, parts);
        return List.of(
                PageRoute.get(START, Lane.SINGLE_SIGN_ON, visit -> orSignInPage(visit, pages::begin)),
                PageRoute.get(CALLBACK, Lane.SINGLE_SIGN_ON, visit -> orSignInPage(visit, pages::finish)));
    }

    private Response begin(Visit visit) {
        IdentityProvider.Attempt attempt =
                IdentityProvider.Attempt.returningTo(addresses.admin(visit::header) + CALLBACK);
        Pending pending = new Pending(
                attempt, ownPage(visit.parameter("next")), Instant.now().plus(TIME_TO_SIGN_IN));
        return Response.redirect(sso.provider().begin(attempt).toString())
                .cookie(cookie(sealer.seal(Json.bytes(pending), List.of(COOKIE)), TIME_TO_SIGN_IN, visit));
    }

    private Response finish(Visit visit) {
        Pending pending = Sessions.cookies(visit.peer().headers(), COOKIE)
                .flatMap(value -> sealer.open(value, List.of(COOKIE)).stream())
                .map(bytes -> Json.read(bytes, Pending.class))
                .filter(found -> Instant.now().isBefore(found.endsAt()))
                .findFirst()
                .orElseThrow(() -> new RefusedException(
                        ErrorCode.UNAUTHORIZED,
                        "This browser has begun no sign-in at this address in the last 10 minutes. Start again."));
        Person person = sso.provider().finish(pending.attempt(), visit::parameter);
        Instant now = Instant.now();
        String next = Urls.of(pending.next());
        // A redirect would still count as coming from the provider's site, and so go without the session's cookie.
        return Response.page("signin/arrived", PageFrame.bare("Signed in"))
                .with("next", next)
                .header("Refresh", "0; url=" + next)
                .header("Referrer-Policy", "no-referrer")
                .cookie(sessions.start(sso.tickets().issue(person, now), isHttps(visit), now))
                .cookie(cookie("", Duration.ZERO, visit));
    }

    /** What was asked for, or the home page if that could lead anywhere else. */
    static String ownPage(String asked) {
        return OWN_PAGE.matcher(asked).matches() ? asked : "/";
    }

    /** Whatever goes wrong, the person is told why beside both ways to sign in. */
    private static Response orSignInPage(Visit visit, Function<Visit, Response> step) {
        try {
            return step.apply(visit);
        } catch (RefusedException e) {
            return Response.page("signin/admin", PageFrame.bare("Sign in"))
                    .with("notice", e.getMessage())
                    .with("askAgain", false)
                    .with("ssoNext", "/")
                    .with("thenHome", true)
                    .status(e.refusal().code().status());
        }
    }

    /** Lax, since it must come along when the provider sends the browser back. */
    private String cookie(String value, Duration life, Visit visit) {
        return COOKIE + "=" + value + "; Path=" + Urls.of(START) + "; Max-Age=" + life.toSeconds()
                + "; HttpOnly; SameSite=Lax" + (isHttps(visit) ? "; Secure" : "");
    }

    /** A navigation has no Origin to tell it by. */
    private boolean isHttps(Visit visit) {
        return addresses.admin(visit::header).startsWith("https:");
    }
}
