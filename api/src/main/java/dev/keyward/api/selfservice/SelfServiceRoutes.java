package dev.keyward.api.selfservice;

import dev.keyward.api.access.User;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.operations.OwnAccessOperations;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.answers.IssuedKey;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.answers.RotatedKey;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.Revocation;
import dev.keyward.schemas.requests.Rotation;
import dev.keyward.schemas.requests.SettingsPatch;
import dev.keyward.schemas.selfservice.OwnAccess;
import dev.keyward.schemas.selfservice.OwnSwitch;
import java.util.List;

/** An end user's own keys and API access. */
public final class SelfServiceRoutes {
    private static final String KEYS = "/api/v1/api-keys";
    private static final String KEY = KEYS + "/{id}";
    private static final String ACCESS = KEYS + "/access";

    private final Operations operations;

    public SelfServiceRoutes(Operations operations) {
        this.operations = operations;
    }

    public List<Route<User>> routes() {
        return List.of(
                Route.selfService("POST", KEYS, this::create).creating(),
                Route.selfService("GET", KEYS, this::list).paged(),
                Route.selfService("GET", ACCESS, this::access),
                Route.selfService("PATCH", ACCESS, this::switchAccess),
                Route.selfService("GET", KEY, this::get),
                Route.selfService("DELETE", KEY, this::revoke).taking("reason"),
                Route.selfService("POST", KEY + "/rotate", this::rotate));
    }

    private IssuedKey create(Request<User> request) throws InterruptedException {
        return operations.ownKeys().create(request.call(), new SettingsPatch(request.json()));
    }

    private Page<KeyAnswer> list(Request<User> request) throws InterruptedException {
        return operations.ownKeys().list(request.call(), request.paging());
    }

    private KeyAnswer get(Request<User> request) throws InterruptedException {
        return operations.ownKeys().get(request.call(), request.keyId());
    }

    private KeyAnswer revoke(Request<User> request) throws InterruptedException {
        KeyId id = keyToWrite(request);
        request.requireNoFields();
        return operations.ownKeys().revoke(request.call(), id, Revocation.read(request.query()));
    }

    private RotatedKey rotate(Request<User> request) throws InterruptedException {
        return operations.ownKeys().rotate(request.call(), keyToWrite(request), Rotation.read(request.json()));
    }

    private OwnAccess access(Request<User> request) throws InterruptedException {
        return operations.ownAccess().get(request.call());
    }

    private OwnAccess switchAccess(Request<User> request) throws InterruptedException {
        OwnAccessOperations.requireMaySwitch(request.call().caller());
        return operations.ownAccess().set(request.call(), OwnSwitch.read(request.json()));
    }

    private KeyId keyToWrite(Request<User> request) throws InterruptedException {
        return operations
                .ownKeys()
                .keyToWrite(request.call().caller(), request.keyId())
                .id();
    }
}
