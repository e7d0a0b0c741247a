package dev.keyward.dashboard.portal;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.forms.SettingsForm;
import dev.keyward.dashboard.forms.SettingsParser;
import dev.keyward.dashboard.html.PagedList;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.keys.NewSecret;
import dev.keyward.dashboard.usage.UsageCharts;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.dashboard.visits.UserVisit;
import dev.keyward.registry.readmodel.OwnerQueries;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.RotatedKey;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.selfservice.OwnAccess;
import dev.keyward.schemas.selfservice.OwnSwitch;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The end user's key page. */
public final class PortalPages {
    private static final String KEYS = "/portal/keys";

    private final Operations operations;

    public PortalPages(Operations operations) {
        this.operations = operations;
    }

    public List<PageRoute<UserVisit>> routes() {
        return List.of(
                PageRoute.get("/portal", Lane.SELF_SERVICE, this::list),
                PageRoute.post("/portal/access", Lane.SELF_SERVICE, this::switchAccess),
                PageRoute.post(KEYS, Lane.SELF_SERVICE, this::create),
                PageRoute.post(KEYS + "/{id}/rotate", Lane.SELF_SERVICE, this::rotate),
                PageRoute.post(KEYS + "/{id}/revoke", Lane.SELF_SERVICE, this::revoke));
    }

    private Response list(UserVisit visit) throws InterruptedException {
        Space space = visit.user().space();
        PagedList<KeyAnswer> keys = PagedList.search(
                Urls.of("/portal"),
                visit.parameter("cursor"),
                paging -> operations.ownKeys().list(visit.call(), paging));
        OwnerQueries.Holding holding =
                operations.lookups().model().owners().named(visit.user().chain());
        OwnAccess access = operations.ownAccess().get(visit.call());
        List<String> notOptedIn = new ScopeRules(space).withheld(List.of(), access.optInScopes());
        Space.Portal look = requireNonNullElse(space.portal(), Space.Portal.PLAIN);
        String api = requireNonNullElse(look.title(), requireNonNullElse(space.name(), space.id()));
        return Response.page("portal/keys", visit.frame("API keys · " + api))
                .with("api", api)
                .with("look", look)
                .with("file", space)
                .with("owner", visit.user().owner())
                .with("access", access)
                .with("notOptedIn", notOptedIn)
                .with("liveKeys", holding.liveKeys())
                .with("cap", space.maxKeysUnder(access.plan()))
                .with("keys", keys)
                .with(
                        "keyCredits",
                        operations
                                .credits()
                                .ofOwnKeys(
                                        visit.call(),
                                        keys.items().stream().map(KeyAnswer::id).toList()))
                .with("chart", UsageCharts.ofOwner(operations.usage(), visit, Urls.of("/portal")))
                .with("form", SettingsForm.forEndUser(space));
    }

    private Response switchAccess(UserVisit visit) throws InterruptedException {
        OwnSwitch wanted = new OwnSwitch(visit.form().text("enabled").equals("true"));
        OwnAccess access = operations.ownAccess().set(visit.once(visit.call(), wanted), wanted);
        return Response.done(access.enabled() ? "API access is on." : "API access is off.", null);
    }

    private Response create(UserVisit visit) throws InterruptedException {
        SettingsPatch settings = PostedForm.bounded(SettingsParser.newKey(visit.form(), KeyField.ofUsersNewKey()));
        IssuedKey created = operations.ownKeys().create(visit.once(visit.call(), settings), settings);
        return secret(visit, created, null).shown("Key created");
    }

    private Response rotate(UserVisit visit) throws InterruptedException {
        Rotation rotation = SettingsParser.rotation(visit.form());
        RotatedKey rotated =
                operations.ownKeys().rotate(visit.once(visit.call(), rotation), new KeyId(visit.path("id")), rotation);
        return secret(visit, rotated.issued(), rotated.graceEndsAt()).shown("Key rotated");
    }

    private Response revoke(UserVisit visit) throws InterruptedException {
        var unused = operations.ownKeys().revoke(visit.call(), new KeyId(visit.path("id")), new Revocation(null));
        return Response.done("Key revoked.", null);
    }

    /** An end user calls the space's API, not Keyward, so they are shown a form that it takes. */
    private static NewSecret secret(UserVisit visit, IssuedKey issued, @Nullable Instant graceEndsAt) {
        Space space = visit.user().space();
        String url = requireNonNullElse(space.portal(), Space.Portal.PLAIN).exampleUrl();
        return new NewSecret(
                issued,
                graceEndsAt,
                url == null ? "Try it, with the API's address in API_URL" : "Try it",
                CurlLine.of(space.gateway().keyForms(), url, issued.secret()));
    }
}
