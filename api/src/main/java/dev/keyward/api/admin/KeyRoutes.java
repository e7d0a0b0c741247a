package dev.keyward.api.admin;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.operations.ImportOperations;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.ImportAnswer;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.RotatedKey;
import dev.keyward.schemas.input.TimeParser;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.KeyFilter;
import dev.keyward.schemas.requests.KeyLookup;
import dev.keyward.schemas.requests.NewKey;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import java.time.Instant;
import java.util.List;

/** Keys. A write finds its target before it reads its body, so that a wrong path is the fault that is told. */
public final class KeyRoutes {
    static final String KEYS = SpaceRoutes.SPACE + "/keys";
    static final String KEY = KEYS + "/{id}";

    private static final int MAX_IMPORT_BYTES = 8 << 20;

    private final Operations operations;

    public KeyRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<Admin>> routes() {
        return List.of(
                Route.admin("POST", KEYS, AdminRight.WRITE, this::create).creating(),
                Route.admin("GET", KEYS, AdminRight.READ, this::list).paged().taking(KeyFilter.PARAMETERS),
                Route.admin("POST", KEYS + "/import", AdminRight.WRITE, this::importKeys)
                        .taking("dryRun")
                        .withBodyOf(MAX_IMPORT_BYTES)
                        .in(Lane.IMPORT),
                Route.admin("POST", KEYS + "/lookup", AdminRight.READ, this::lookUp)
                        .in(Lane.READ),
                Route.adminByQuery(
                                "GET",
                                KEY,
                                target -> target.query().containsKey("at") ? AdminRight.AUDIT : AdminRight.READ,
                                this::get)
                        .taking("at"),
                Route.admin("PATCH", KEY, AdminRight.WRITE, this::update),
                Route.admin("DELETE", KEY, AdminRight.WRITE, this::revoke)
                        .taking("reason")
                        .in(Lane.REVOKE),
                Route.admin("POST", KEY + "/rotate", AdminRight.WRITE, this::rotate));
    }

    private Confirmed<IssuedKey> create(Request<Admin> request) throws InterruptedException {
        return operations.keys().create(request.call(), spaceToWrite(request), NewKey.read(request.json()));
    }

    private Page<KeyAnswer> list(Request<Admin> request) throws InterruptedException {
        return operations
                .keys()
                .list(request.call(), request.path("space"), KeyFilter.read(request.query()), request.paging());
    }

    private Confirmed<ImportAnswer> importKeys(Request<Admin> request) throws InterruptedException {
        boolean dryRun =
                "true".equals(request.query().orNull("dryRun", value -> value.oneOf(List.of("true", "false"))));
        return operations
                .imports()
                .importKeys(
                        request.call(),
                        spaceToWrite(request),
                        request.streamedList("keys", ImportOperations.MAX_KEYS),
                        dryRun);
    }

    private KeyAnswer lookUp(Request<Admin> request) throws InterruptedException {
        return operations.keys().lookUp(request.call(), request.path("space"), KeyLookup.read(request.json()));
    }

    private KeyAnswer get(Request<Admin> request) throws InterruptedException {
        Instant at = request.query().time("at", TimeParser::endOf);
        return at == null
                ? operations.keys().get(request.call(), request.path("space"), request.keyId())
                : operations.keys().getAt(request.call(), request.path("space"), request.keyId(), at);
    }

    private Confirmed<KeyAnswer> update(Request<Admin> request) throws InterruptedException {
        return operations
                .keys()
                .update(request.call(), request.path("space"), keyToWrite(request), new SettingsPatch(request.json()));
    }

    private Confirmed<RotatedKey> rotate(Request<Admin> request) throws InterruptedException {
        return operations
                .keys()
                .rotate(request.call(), request.path("space"), keyToWrite(request), Rotation.read(request.json()));
    }

    private Confirmed<KeyAnswer> revoke(Request<Admin> request) throws InterruptedException {
        KeyId id = keyToWrite(request);
        request.requireNoFields();
        return operations.keys().revoke(request.call(), request.path("space"), id, Revocation.read(request.query()));
    }

    private String spaceToWrite(Request<Admin> request) throws InterruptedException {
        return operations.lookups().spaceToWrite(request.path("space")).id();
    }

    private KeyId keyToWrite(Request<Admin> request) throws InterruptedException {
        return operations
                .lookups()
                .keyToWrite(request.path("space"), request.keyId())
                .id();
    }
}
