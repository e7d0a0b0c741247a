package dev.keyward.api.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.dashboard.view.Chart;
import dev.keyward.api.dashboard.view.EventView;
import dev.keyward.api.dashboard.view.KeyForm;
import dev.keyward.api.dashboard.view.KeyQuery;
import dev.keyward.api.dashboard.view.KeyView;
import dev.keyward.api.dashboard.view.Links;
import dev.keyward.api.dashboard.view.Listing;
import dev.keyward.api.dashboard.view.OwnerView;
import dev.keyward.api.routing.Lane;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;

/** The list of keys, and the page of one. */
final class KeyScreens {
    static final String KEYS = "/spaces/{space}/keys";
    static final String KEY = KEYS + "/{id}";

    private static final Duration UNUSED_FOR = Duration.ofDays(90);
    private static final Pattern KEY_ID = Pattern.compile("key_[a-z2-7]{20}");
    /** Keeps enough of a long unbroken word to find a name or a prefix by, and too little to be a secret. */
    private static final Pattern SECRET_LIKE = Pattern.compile("(\\S{16})\\S{8,}.*");

    private KeyScreens() {}

    static List<Screen<AdminVisit>> screens() {
        return List.of(
                Screen.get("/", KeyScreens::home),
                Screen.get(KEYS, KeyScreens::list),
                Screen.post(KEYS + "/search", Lane.READ, KeyScreens::search),
                Screen.get(KEY, KeyScreens::one));
    }

    /** One page of the keys that pass the filter. */
    static Listing<KeyView> find(AdminVisit visit, KeyQuery query) throws InterruptedException {
        boolean unused = query.show().equals("unused");
        String cursor = visit.parameter("cursor");
        return visit.inSpace("GET", "keys")
                .query("q", query.text())
                .query("owner", query.owner())
                .query("status", unused ? "active" : query.show())
                .query("unusedSince", unused ? Instant.now().minus(UNUSED_FOR).toString() : "")
                .search(visit::call, cursor)
                .listing(KeyView::of, query.url(), !cursor.isEmpty());
    }

    private static Response home(AdminVisit visit) {
        String home = visit.home();
        return home != null
                ? Response.redirect(home)
                : Response.page("error", visit.frame("No space is open to you", null))
                        .with(
                                "message",
                                "The spaces that your credential names do not exist. Create one with 'keyward spaces apply', or sign in with another credential.");
    }

    private static Response list(AdminVisit visit) throws InterruptedException {
        KeyQuery query =
                new KeyQuery(visit.space(), visit.parameter("q"), visit.parameter("owner"), visit.parameter("show"));
        boolean writesOnly = visit.may(AdminRight.WRITE) && !visit.may(AdminRight.READ);
        Listing<KeyView> keys = writesOnly ? null : find(visit, query);
        KeyForm form = writesOnly ? KeyForm.blind() : visit.may(AdminRight.WRITE) ? KeyForm.forNew(visit.file()) : null;
        return Response.page("keys", visit.frame("Keys", "Keys"))
                .with("query", query)
                .with("keys", keys)
                .with("form", form);
    }

    /** The search is posted, since people paste secrets into it, and those must not reach a URL. */
    private static Response search(AdminVisit visit) throws InterruptedException {
        visit.require(AdminRight.READ, visit.space());
        String text = visit.form().text("q").strip();
        if (KEY_ID.matcher(text).matches()) {
            return Response.goTo(Links.key(visit.space(), text));
        }
        if (!text.isEmpty()) {
            try {
                JsonNode key = visit.call(visit.inSpace("POST", "keys", "lookup")
                                .json(Json.object().put("key", text)))
                        .body();
                return Response.goTo(Links.key(visit.space(), key.path("id").asText()));
            } catch (RefusedException e) {
                if (e.refusal().code() != ErrorCode.NOT_FOUND) {
                    throw e;
                }
            }
        }
        String harmless = SECRET_LIKE.matcher(text).replaceFirst("$1");
        return Response.goTo(new KeyQuery(
                        visit.space(),
                        harmless,
                        visit.form().text("owner"),
                        visit.form().text("show"))
                .url());
    }

    private static Response one(AdminVisit visit) throws InterruptedException {
        ApiCall.Answer answer = visit.call(visit.inSpace("GET", "keys", visit.path("id")));
        KeyView key = KeyView.of(answer.body());
        Space file = visit.file();
        OwnerView owner =
                visit.call(visit.inSpace("GET", "owners", key.owner())).as(OwnerView.class);
        Chart chart = UsageCharts.of(visit, visit.inSpace("GET", "keys", key.id(), "usage"), key.url());
        Listing<EventView> history = visit.may(AdminRight.AUDIT) ? AuditScreens.historyOf(visit, key.id()) : null;
        return Response.page("key", visit.frame(key.name(), "Keys"))
                .with("key", key)
                .with("version", answer.version())
                .with("file", file)
                .with("owner", owner)
                .with("chart", chart)
                .with("history", history)
                .with("form", visit.may(AdminRight.WRITE) && !key.isRevoked() ? KeyForm.forEditing(file, key) : null);
    }
}
