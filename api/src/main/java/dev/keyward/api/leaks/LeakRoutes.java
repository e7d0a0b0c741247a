package dev.keyward.api.leaks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Peer;
import dev.keyward.api.calls.CallsPerMinute;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.BodyReader;
import dev.keyward.api.routing.Dispatcher;
import dev.keyward.api.routing.Lane;
import dev.keyward.api.routing.Workers;
import dev.keyward.kafka.follow.ResourceStack;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.LeakSource;
import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.requests.LeakReport;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.verifier.Verifier;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code POST /v1/leaks} and {@code POST /v1/leaks/github}, which take no credential. */
public final class LeakRoutes implements AutoCloseable {
    private static final String PUBLIC = "/v1/leaks";
    private static final String GITHUB = "/v1/leaks/github";
    private static final int REPORTS_PER_MINUTE = 60;
    private static final int GITHUB_REPORTS_PER_MINUTE = 600;
    private static final int MAX_BODY_BYTES = 16 * 1024;
    private static final int MAX_GITHUB_BODY_BYTES = 4 << 20;

    private final Verifier verifier;
    private final Workers workers;
    private final @Nullable GitHubKeys gitHubKeys;
    private final LeakQueue queue;
    private final ResourceStack resources = new ResourceStack();
    private final CallsPerMinute<String> strangers = new CallsPerMinute<>(REPORTS_PER_MINUTE, System::nanoTime);
    private final CallsPerMinute<String> scanners = new CallsPerMinute<>(GITHUB_REPORTS_PER_MINUTE, System::nanoTime);
    private final LargeBodies largeBodies = new LargeBodies();

    public LeakRoutes(
            CommandClient commands,
            ReadModel reads,
            Verifier verifier,
            Workers workers,
            @Nullable GitHubKeys gitHubKeys) {
        this.verifier = verifier;
        this.workers = workers;
        this.gitHubKeys = gitHubKeys;
        this.queue = new LeakQueue(commands, reads);
        resources.onClose(queue::finish);
        resources.repeat("keyward-leaks", LeakQueue.WORK_EVERY, queue::work);
    }

    /** Serves the request if it is for one of these routes, and says whether it was. */
    public boolean serve(HttpServerExchange exchange) {
        String uri = exchange.getRequestURI();
        String path = uri.endsWith("/") ? uri.substring(0, uri.length() - 1) : uri;
        if (!path.equals(PUBLIC) && !path.equals(GITHUB)) {
            return false;
        }
        String requestId = Dispatcher.identify(exchange);
        if (!exchange.getRequestMethod().equals(Methods.POST)) {
            exchange.getResponseHeaders().put(Headers.ALLOW, "POST");
            throw new RefusedException(ErrorCode.METHOD_NOT_ALLOWED, "This path takes POST only.");
        }
        Actor actor = Peer.of(exchange)
                .actor(Actor.Kind.SYSTEM, Actor.SYSTEM.id(), verifier.isReady() ? verifier.space(Space.ADMIN) : null);
        if (path.equals(PUBLIC)) {
            admit(strangers, actor);
            // Small enough to be read on the I/O thread, where no slow fetch of GitHub's keys can hold it up.
            BodyReader.read(
                    exchange,
                    MAX_BODY_BYTES,
                    body -> accept(
                            exchange,
                            LeakSource.PUBLIC,
                            List.of(LeakReport.read(Document.parse(body, null))),
                            actor,
                            requestId));
        } else {
            serveGitHub(exchange, actor, requestId);
        }
        return true;
    }

    @Override
    public void close() {
        resources.close();
    }

    private void serveGitHub(HttpServerExchange exchange, Actor actor, String requestId) {
        GitHubKeys keys = gitHubKeys;
        if (keys == null) {
            throw new RefusedException(
                    ErrorCode.NOT_FOUND, "This node takes no reports from GitHub. Start it with --github-keys-url.");
        }
        admit(scanners, actor);
        String keyId = exchange.getRequestHeaders().getFirst("Github-Public-Key-Identifier");
        String signature = exchange.getRequestHeaders().getFirst("Github-Public-Key-Signature");
        if (keyId == null || signature == null) {
            throw new RefusedException(
                    ErrorCode.UNAUTHORIZED,
                    "The report needs the headers Github-Public-Key-Identifier and Github-Public-Key-Signature.");
        }
        BodyReader.readGrowing(
                exchange,
                MAX_BODY_BYTES,
                MAX_GITHUB_BODY_BYTES,
                () -> holdLargeBody(exchange, networkOf(actor)),
                body -> workers.runForStranger(exchange, Lane.LEAK_REPORT, () -> {
                    keys.requireSigned(body, keyId, signature);
                    accept(exchange, LeakSource.GITHUB, matches(body), actor, requestId);
                }));
    }

    private void holdLargeBody(HttpServerExchange exchange, String network) {
        largeBodies.take(network);
        exchange.addExchangeCompleteListener((ended, next) -> {
            largeBodies.release(network);
            next.proceed();
        });
    }

    private void accept(
            HttpServerExchange exchange, LeakSource source, List<LeakReport> reports, Actor actor, String requestId) {
        queue.add(
                source,
                reports.stream()
                        .map(report -> new LeakQueue.Report(report.digest(), report.urlToKeep(), actor, requestId))
                        .toList());
        AnswerWriter.json(exchange, 202, Json.object());
    }

    private static String networkOf(Actor actor) {
        IpAddress address = actor.address() == null ? null : IpAddress.parse(actor.address());
        return address == null ? "" : address.network();
    }

    private static void admit(CallsPerMinute<String> allowance, Actor actor) {
        allowance
                .take(
                        networkOf(actor),
                        "This address has sent too many leak reports, and this one was not taken. Retry within a minute.")
                .ifPresent(refusal -> {
                    throw refusal.exception();
                });
    }

    /** GitHub may add fields, and one odd match must not cost the others their report. */
    private static List<LeakReport> matches(byte[] body) {
        JsonNode matches;
        try {
            matches = Json.read(body, JsonNode.class);
        } catch (UnreadableRecordException e) {
            matches = Json.object();
        }
        if (!matches.isArray()) {
            throw new RefusedException(
                    ErrorCode.INVALID_REQUEST, "The body must be a JSON list of matches, each with a 'token'.");
        }
        if (matches.size() > LeakQueue.MAX_REPORTS) {
            throw new RefusedException(
                    ErrorCode.TOO_LARGE,
                    "A report may have at most " + LeakQueue.MAX_REPORTS + " matches. Send fewer.");
        }
        return matches.valueStream()
                .filter(match -> match.path("token").isTextual())
                .map(match -> new LeakReport(
                        match.get("token").textValue(), match.path("url").textValue()))
                .toList();
    }
}
