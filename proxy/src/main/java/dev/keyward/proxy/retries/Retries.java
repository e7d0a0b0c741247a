package dev.keyward.proxy.retries;

import static java.util.Objects.requireNonNull;

import dev.keyward.proxy.forward.Admission;
import dev.keyward.proxy.forward.Forwarder;
import dev.keyward.proxy.replays.Claim;
import dev.keyward.proxy.replays.Replays;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.spaces.Space;
import io.undertow.client.ClientRequest;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the requests that {@code gateway.idempotency} applies to. */
public final class Retries {
    private static final List<HttpString> HEADERS =
            List.of(new HttpString("Idempotency-Key"), new HttpString("X-Idempotency-Key"));
    private static final Set<HttpString> WRITES = Set.of(Methods.POST, Methods.PUT, Methods.PATCH, Methods.DELETE);
    private static final int MAX_KEY_CHARACTERS = 255;

    final Replays replays;
    final Forwarder forwarder;
    final Consumer<RetryOutcome> outcomes;
    final AttemptLimit limit = new AttemptLimit(Runtime.getRuntime().maxMemory() / 8);

    public Retries(Replays replays, Forwarder forwarder, Consumer<RetryOutcome> outcomes) {
        this.replays = replays;
        this.forwarder = forwarder;
        this.outcomes = outcomes;
    }

    /** Whether they do, unless its caller turns out to be anonymous. */
    public static boolean applyTo(HttpServerExchange exchange, Space space) {
        return space.gateway().idempotency() != null
                && WRITES.contains(exchange.getRequestMethod())
                && HEADERS.stream().anyMatch(exchange.getRequestHeaders()::contains);
    }

    /** Call it on the I/O thread, outside the root handler. */
    public void attempt(Admission admission) {
        String owner = requireNonNull(admission.owner());
        String key = keyOf(admission.exchange().getRequestHeaders());
        long bodyBytes = HashedBody.heldBytes(admission.exchange());
        if (key == null) {
            admission.refuse(Refusal.invalid(
                    "Idempotency-Key", "must be one value of 1 to " + MAX_KEY_CHARACTERS + " characters."));
        } else if (!limit.tryEnter(owner, bodyBytes)) {
            refuse(admission, RetryRefusal.BUSY);
        } else {
            ClientRequest request = admission.request();
            Claim claim = Claim.of(
                    admission.space().id(), owner, key, request.getMethod().toString(), request.getPath());
            new Attempt(this, admission, claim, () -> limit.leave(owner, bodyBytes)).start();
        }
    }

    void refuse(Admission admission, RetryRefusal refusal) {
        outcomes.accept(refusal.outcome);
        admission.refuse(refusal.refusal());
    }

    /** Null unless the headers agree on one. The IETF's draft puts it in quotes, and most clients do not. */
    private static @Nullable String keyOf(HeaderMap headers) {
        List<String> keys = HEADERS.stream()
                .filter(headers::contains)
                .flatMap(name -> headers.get(name).stream())
                .map(String::strip)
                .map(key -> key.length() > 1 && key.startsWith("\"") && key.endsWith("\"")
                        ? key.substring(1, key.length() - 1)
                        : key)
                .distinct()
                .toList();
        return keys.size() == 1 && !keys.get(0).isEmpty() && keys.get(0).length() <= MAX_KEY_CHARACTERS
                ? keys.get(0)
                : null;
    }
}
