package dev.keyward.api.selfservice;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.User;
import dev.keyward.api.manage.KeyWrites;
import dev.keyward.api.manage.Reads;
import dev.keyward.api.manage.Views;
import dev.keyward.api.routing.Request;
import dev.keyward.api.routing.Route;
import dev.keyward.registry.queries.KeyFilter;
import dev.keyward.registry.queries.Page;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.input.Fields;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import java.time.Instant;
import java.util.List;

/** An end user's own keys. Another owner's key does not exist here. */
public final class SelfServiceRoutes {
    private static final String KEYS = "/api/v1/api-keys";
    private static final String KEY = KEYS + "/{id}";

    private final Reads reads;
    private final KeyWrites writes;

    public SelfServiceRoutes(Reads reads, KeyWrites writes) {
        this.reads = reads;
        this.writes = writes;
    }

    public List<Route<User>> routes() {
        return List.of(
                Route.selfService("POST", KEYS, this::create).creating(),
                Route.selfService("GET", KEYS, this::list).paged(),
                Route.selfService("GET", KEY, this::get),
                Route.selfService("DELETE", KEY, this::revoke).taking("reason"),
                Route.selfService("POST", KEY + "/rotate", this::rotate));
    }

    private JsonNode create(Request<User> request) throws InterruptedException {
        User user = request.caller();
        Fields fields = Fields.of(request.json(), "name", "description", "scopes", "preset", "expiresAt", "allowedIps");
        return view(
                user,
                writes.create(request, user, () -> Delegation.settings(user, fields, Instant.now()))
                        .key());
    }

    private JsonNode list(Request<User> request) throws InterruptedException {
        User user = request.caller();
        reads.catchUp(request);
        Page<Key> page = reads.model()
                .keys()
                .list(user.space().id(), KeyFilter.ofOwner(user.owner()), request.paging(), Instant.now());
        return Views.page(page, key -> view(user, reads.view(key)));
    }

    private JsonNode get(Request<User> request) throws InterruptedException {
        reads.catchUp(request);
        return view(request.caller(), reads.tagged(request, own(request)));
    }

    private JsonNode revoke(Request<User> request) throws InterruptedException {
        User user = request.caller();
        Key key = requireOwn(user, reads.keyToWrite(user.space().id(), id(request)));
        return view(user, writes.revoke(request, key).key());
    }

    private JsonNode rotate(Request<User> request) throws InterruptedException {
        reads.model().requireCaughtUp();
        Key key = own(request);
        Delegation.requireMayRotate(request.caller(), key);
        return view(
                request.caller(), writes.rotate(request, request.caller(), key).key());
    }

    private Key own(Request<User> request) {
        User user = request.caller();
        return requireOwn(user, reads.key(user.space().id(), id(request)));
    }

    private static KeyId id(Request<User> request) {
        return new KeyId(request.path("id"));
    }

    private static Key requireOwn(User user, Key key) {
        if (!key.owner().equals(user.owner())) {
            throw Refusal.noSuchKey().exception();
        }
        return key;
    }

    /** {@code meta} is the operator's own note, and the secret goes where the space's clients look for it. */
    private static ObjectNode view(User user, ObjectNode key) {
        key.remove("meta");
        JsonNode secret = key.remove("key");
        if (secret != null) {
            key.set(user.space().selfService().secretField(), secret);
        }
        return key;
    }
}
