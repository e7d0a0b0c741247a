package dev.keyward.dashboard.keys;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.operations.CreditOperations;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.audit.AuditEntry;
import dev.keyward.dashboard.audit.AuditPages;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.forms.SettingsForm;
import dev.keyward.dashboard.html.PagedList;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.usage.UsageChart;
import dev.keyward.dashboard.usage.UsageCharts;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.registry.readmodel.OwnerQueries;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.answers.SummaryAnswer;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeyStatus;
import dev.keyward.schemas.requests.KeyFilter;
import dev.keyward.schemas.requests.KeyLookup;
import dev.keyward.schemas.requests.Query;
import dev.keyward.schemas.spaces.Space;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The list of keys, and the page of one. */
public final class KeyPages {
    static final String KEYS = "/spaces/{space}/keys";
    static final String KEY = KEYS + "/{id}";

    private static final Duration UNUSED_FOR = Duration.ofDays(90);
    private static final Pattern IDLE = Pattern.compile("idle-(\\d{1,5})");
    private static final Pattern KEY_ID = Pattern.compile("key_[a-z2-7]{20}");
    /** Keeps enough of a long unbroken word to find a name or a prefix by, and too little to be a secret. */
    private static final Pattern SECRET_LIKE = Pattern.compile("(\\S{16})\\S{8,}.*");

    private final Operations operations;
    private final AuditPages audit;

    public KeyPages(Operations operations, AuditPages audit) {
        this.operations = operations;
        this.audit = audit;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.get("/", this::home),
                PageRoute.get(KEYS, this::list),
                PageRoute.post(KEYS + "/search", Lane.READ, this::search),
                PageRoute.get(KEY, this::one));
    }

    /** One page of the keys that pass the filter. */
    public PagedList<KeyAnswer> find(AdminVisit visit, KeySearch query) throws InterruptedException {
        boolean unused = query.show().equals("unused");
        Call<Admin> call = visit.call(AdminRight.READ);
        Map<String, String> asked = new HashMap<>(Map.of(
                "q",
                query.text(),
                "owner",
                query.owner(),
                "status",
                unused ? "active" : query.show(),
                "unusedSince",
                unused ? Instant.now().minus(UNUSED_FOR).toString() : ""));
        Matcher idle = IDLE.matcher(query.show());
        if (idle.matches()) {
            asked.put("status", "active");
            asked.put(
                    "idleSince",
                    Instant.now()
                            .minus(Duration.ofDays(Long.parseLong(idle.group(1))))
                            .toString());
        }
        asked.values().removeIf(String::isEmpty);
        KeyFilter filter = KeyFilter.read(new Query(asked));
        return PagedList.search(
                query.url(),
                visit.parameter("cursor"),
                paging -> operations.keys().list(call, visit.space(), filter, paging));
    }

    private Response home(AdminVisit visit) {
        String home = visit.home();
        return Response.redirect(home != null ? home : Urls.of("/spaces"));
    }

    private Response list(AdminVisit visit) throws InterruptedException {
        KeySearch query =
                new KeySearch(visit.space(), visit.parameter("q"), visit.parameter("owner"), visit.parameter("show"));
        boolean writesOnly = visit.may(AdminRight.WRITE) && !visit.may(AdminRight.READ);
        PagedList<KeyAnswer> keys = writesOnly ? null : find(visit, query);
        // The list has just required the right and caught up.
        SummaryAnswer summary =
                writesOnly ? null : operations.lookups().model().keys().summary(visit.space(), Instant.now());
        SettingsForm form = writesOnly
                ? SettingsForm.forNewKeyInUnseenSpace()
                : visit.may(AdminRight.WRITE) ? SettingsForm.forNewKey(visit.file()) : null;
        return Response.page(
                        "keys/list", visit.frame(visit.space().equals(Space.ADMIN) ? "Admin keys" : "Keys", "Keys"))
                .with("offOwners", keys == null ? Set.of() : ownersSwitchedOff(visit, keys))
                .with("spaces", visit.space().equals(Space.ADMIN) ? visit.spaces() : null)
                .with("query", query)
                .with("summary", summary)
                .with("keys", keys)
                .with("form", form);
    }

    /** The list has just required the right and caught up. */
    private Set<String> ownersSwitchedOff(AdminVisit visit, PagedList<KeyAnswer> keys) throws InterruptedException {
        Space file = visit.file();
        OwnerQueries owners = operations.lookups().model().owners();
        return keys.items().stream()
                .map(KeyAnswer::owner)
                .distinct()
                .filter(name -> !OwnerAnswer.of(
                                owners.named(new ChainId(file.id(), name)).owner(), 0, file)
                        .enabled())
                .collect(Collectors.toSet());
    }

    /** The search is posted, since people paste secrets into it, and those must not reach a URL. */
    private Response search(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.READ);
        String text = visit.form().text("q").strip();
        if (KEY_ID.matcher(text).matches()) {
            return Response.goTo(Urls.key(visit.space(), text));
        }
        if (!text.isEmpty()) {
            try {
                KeyLookup lookup = PostedForm.bounded(new KeyLookup(text));
                return Response.goTo(Urls.key(operations.keys().lookUp(call, visit.space(), lookup)));
            } catch (RefusedException e) {
                if (e.refusal().code() != ErrorCode.NOT_FOUND) {
                    throw e;
                }
            }
        }
        String harmless = SECRET_LIKE.matcher(text).replaceFirst("$1");
        return Response.goTo(new KeySearch(
                        visit.space(),
                        harmless,
                        visit.form().text("owner"),
                        visit.form().text("show"))
                .url());
    }

    private Response one(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.READ);
        KeyAnswer key = operations.keys().get(call, visit.space(), new KeyId(visit.path("id")));
        String version = visit.versionRead();
        Space file = visit.file();
        OwnerAnswer owner = operations.owners().get(call, visit.space(), key.owner());
        UsageChart chart = UsageCharts.of(operations.usage(), visit, key.id(), Urls.key(key));
        PagedList<AuditEntry> history = visit.may(AdminRight.AUDIT) ? audit.historyOf(visit, key.id()) : null;
        return Response.page("keys/key", visit.frame(key.name(), "Keys"))
                .with("key", key)
                .with("scopeWarnings", operations.keys().warnings(key))
                .with("version", version)
                .with("file", file)
                .with("owner", owner)
                .with("chart", chart)
                .with("credits", operations.credits().get(call, CreditOperations.Holder.key(visit.space(), key.id())))
                .with("history", history)
                .with(
                        "form",
                        visit.may(AdminRight.WRITE) && !key.is(KeyStatus.REVOKED)
                                ? SettingsForm.forKey(file, key)
                                : null);
    }
}
