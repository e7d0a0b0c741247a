package dev.keyward.dashboard.visits;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.Peer;
import dev.keyward.api.calls.AnswerNotes;
import dev.keyward.api.calls.Call;
import dev.keyward.api.calls.IdempotencyKey;
import dev.keyward.api.calls.IfMatch;
import dev.keyward.api.routing.RequestTarget;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.requests.Query;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One request from a browser. */
public class Visit {

    private final BrowserRequest request;
    private final AnswerNotes notes = new AnswerNotes();

    Visit(BrowserRequest request) {
        this.request = request;
    }

    public final Peer peer() {
        return request.peer();
    }

    public final boolean isHttps() {
        return request.https();
    }

    public final PostedForm form() {
        return request.form();
    }

    public final String path(String name) {
        return requireNonNull(request.path().get(name));
    }

    /** A value of the path or else of the query; empty if there is none. */
    public final String parameter(String name) {
        return request.path().getOrDefault(name, request.target().query().getOrDefault(name, ""));
    }

    public final RequestOrigin origin(Actor actor) {
        return new RequestOrigin(actor, request.requestId(), Instant.now());
    }

    /** Whether an operation said that its answer may lack recent changes. */
    final boolean isStale() {
        return notes.isStale();
    }

    public final @Nullable String header(String name) {
        return peer().headers().getFirst(name);
    }

    /** The parameters of these names that have a value. A form sends its empty filters too. */
    public final Query query(List<String> names) {
        return new Query(names.stream()
                .filter(name -> !parameter(name).isEmpty())
                .collect(Collectors.toMap(name -> name, this::parameter)));
    }

    /** The version of the key, owner or space that was read last, for a form to send back as {@code version}. */
    public final String versionRead() {
        return requireNonNull(notes.etag());
    }

    /** The condition that nobody has changed what the form shows. */
    public final IfMatch formVersion() {
        return IfMatch.parse(form().text("version"));
    }

    /** Each rendering of a form has an idempotency key of its own, so that sending it twice does its work once. */
    public final <C> Call<C> once(Call<C> call, Object asked) {
        RequestTarget target = request.target();
        return call.once(() -> IdempotencyKey.of(
                form().text("once"),
                call.origin().actor(),
                List.of(target.segments(), target.query(), Json.tree(asked))));
    }

    final <C> Call<C> callAs(C caller, Actor actor) {
        return Call.of(caller, origin(actor), notes);
    }
}
