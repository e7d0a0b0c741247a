package dev.keyward.bench.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.cluster.NodeProcess;
import dev.keyward.bench.faults.Recording.Subject;
import dev.keyward.bench.history.Write;
import dev.keyward.bench.history.Write.Kind;
import dev.keyward.bench.history.Write.Outcome;
import dev.keyward.schemas.keys.Digest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An administrator who makes keys and changes them, one write at a time. Keys are a client's own, but owners are shared,
 * so that clients race for the room under a cap. After a failure it mostly retries, on either api node; sometimes it
 * gives up, and then never touches that key again.
 */
final class KeyWriter {
    private static final int MAX_KEYS = 2;
    private static final int OWNERS_AT_A_TIME = 4;
    private static final int CREATES_PER_SET_OF_OWNERS = 32;
    private static final int MAX_ATTEMPTS = 100;

    private record Held(Subject subject, boolean enabled) {}

    private record Request(
            String method, String path, @Nullable Object body) {}

    private final String name;
    private final Random random;
    private final List<NodeProcess> apis;
    private final Recording recording;
    private final Consumer<Subject> onChange;
    private final List<Held> keys = new ArrayList<>();
    private int writes;

    KeyWriter(String name, long seed, List<NodeProcess> apis, Recording recording, Consumer<Subject> onChange) {
        this.name = name;
        this.random = new Random(seed);
        this.apis = apis;
        this.recording = recording;
        this.onChange = onChange;
    }

    void writeOnce() {
        String id = name + "-" + ++writes;
        if (keys.isEmpty() || (keys.size() < MAX_KEYS && random.nextInt(4) == 0)) {
            create(id);
        } else {
            change(id, keys.remove(random.nextInt(keys.size())));
        }
    }

    private void create(String id) {
        // Owners move on, since abandoned keys would fill them for good.
        int set = recording.nextCreate() / CREATES_PER_SET_OF_OWNERS;
        String owner = "owner-" + set + "-" + random.nextInt(OWNERS_AT_A_TIME);
        Request request = new Request("POST", "/keys", Map.of("owner", owner, "name", id));
        send(id, id, Kind.CREATE, request)
                .ifPresentOrElse(
                        key -> {
                            Subject subject = new Subject(
                                    id, key.path("id").asText(), key.path("key").asText());
                            keys.add(new Held(subject, true));
                            onChange.accept(subject);
                        },
                        () -> Await.sleep(Duration.ofMillis(500)));
    }

    private void change(String id, Held held) {
        Subject subject = held.subject();
        String path = "/keys/" + subject.id();
        Kind toggle = held.enabled() ? Kind.DISABLE : Kind.ENABLE;
        Kind kind = List.of(Kind.REVOKE, Kind.ROTATE, toggle, toggle).get(random.nextInt(4));
        Request request = switch (kind) {
            case REVOKE -> new Request("DELETE", path, null);
            case ROTATE -> new Request("POST", path + "/rotate", Map.of());
            default -> new Request("PATCH", path, Map.of("enabled", kind == Kind.ENABLE));
        };
        send(id, subject.key(), kind, request).ifPresent(key -> {
            onChange.accept(subject);
            if (kind == Kind.ROTATE) {
                Subject renewed =
                        new Subject(subject.key(), subject.id(), key.path("key").asText());
                keys.add(new Held(renewed, held.enabled()));
                onChange.accept(renewed);
            } else if (kind != Kind.REVOKE) {
                keys.add(new Held(subject, kind == Kind.ENABLE));
            }
        });
    }

    /** Records the write, and gives the answer if it was acknowledged. */
    private Optional<JsonNode> send(String id, String key, Kind kind, Request request) {
        long startedAt = System.currentTimeMillis();
        int attemptsAllowed = random.nextInt(4) == 0 ? 1 : MAX_ATTEMPTS;
        int api = random.nextInt(apis.size());
        Outcome outcome = Outcome.NOT_DONE;
        for (int attempt = 1; ; attempt++) {
            JsonClient.Answer answer = apis.get((api + attempt) % apis.size())
                    .admin()
                    .withHeader("Idempotency-Key", id)
                    .send(request.method(), Deployment.SPACE + request.path(), request.body());
            long endedAt = System.currentTimeMillis();
            JsonNode body = answer.json();
            if (answer.isSuccess()) {
                recording.add(new Write(
                        key,
                        kind,
                        Outcome.ACKNOWLEDGED,
                        attempt,
                        startedAt,
                        endedAt,
                        body.has("key") ? Digest.of(body.path("key").asText().getBytes(UTF_8)) : null,
                        body.at("/propagation/confirmed").asBoolean(),
                        pending(body)));
                return Optional.of(body);
            }
            outcome = after(outcome, id, answer);
            if (attempt == attemptsAllowed || (answer.status() != 0 && answer.status() != 503)) {
                recording.add(new Write(key, kind, outcome, attempt, startedAt, endedAt, null, false, Map.of()));
                Await.sleep(Duration.ofMillis(answer.status() == 409 ? 0 : random.nextInt(6_000)));
                return Optional.empty();
            }
            // The other node at once; after that, a crowd of retries would take the cores that recovery needs.
            Await.sleep(Duration.ofMillis(attempt == 1 ? 0 : random.nextInt(2_000 * Math.min(attempt, 5))));
        }
    }

    /** A refusal says nothing of the attempts before it, so doubt only grows. */
    private Outcome after(Outcome soFar, String id, JsonClient.Answer answer) {
        Outcome outcome =
                switch (answer.status() + " " + answer.json().at("/error/code").asText()) {
                    case "503 UNAVAILABLE" -> soFar;
                    case "409 KEY_LIMIT_REACHED" -> soFar == Outcome.NOT_DONE ? Outcome.CAPPED : soFar;
                    case "503 OUTCOME_UNKNOWN" -> Outcome.TIMED_OUT;
                    case "0 " -> Outcome.UNANSWERED;
                    default -> {
                        recording.surprise("Write " + id + " got " + answer.status() + ": " + answer.text());
                        yield Outcome.UNANSWERED;
                    }
                };
        return soFar == Outcome.UNANSWERED ? soFar : outcome;
    }

    /** Several runs may have one id, of which the last to stop counts. */
    private static Map<String, Long> pending(JsonNode answer) {
        Map<String, Long> pending = new HashMap<>();
        for (JsonNode verifier : answer.at("/propagation/pending")) {
            pending.merge(
                    verifier.path("id").asText(),
                    Instant.parse(verifier.path("answersUntil").asText()).toEpochMilli(),
                    Math::max);
        }
        return pending;
    }
}
