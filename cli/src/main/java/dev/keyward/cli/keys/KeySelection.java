package dev.keyward.cli.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.cli.client.ApiClient;
import dev.keyward.cli.client.ApiFailure;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.client.Sleep;
import dev.keyward.cli.lists.Pager;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.KeyArgument;
import dev.keyward.cli.output.Output;
import dev.keyward.cli.output.Table;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.Terminal;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.errors.ErrorCode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The keys that a command takes out of use: one by its id, or all that filters match. */
final class KeySelection {
    private static final int MAX_KEYS = 100_000;
    private static final int WRITES_AT_ONCE = 16;

    /** What {@code --json} prints. {@code keys} are as they were before. */
    record Report(
            boolean dryRun,
            int matched,
            int changed,
            List<KeyAnswer> keys,
            @Nullable Propagation propagation) {}

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "ID",
            description = "The key's id. Leave it out to choose keys by filters.")
    @Nullable
    String id;

    @Mixin
    KeyFilters filters;

    @Option(names = "--dry-run", description = "With filters: show the keys, and change nothing.")
    boolean dryRun;

    @Option(names = "--yes", description = "With filters: do not ask first.")
    boolean yes;

    /** The id, or null if filters choose. Only a typed filter turns a call about one key into a call about many. */
    @Nullable
    String id(ClientOptions client) {
        boolean filtered = KeyFilters.FLAGS.stream().anyMatch(client::isTyped);
        if (id == null && !filtered) {
            throw client.wrongUsage("Give a key's ID, or a filter such as --owner.");
        }
        if (id != null && (filtered || client.isTyped("--dry-run"))) {
            throw client.wrongUsage("Filters and --dry-run cannot go with an ID. Leave out one or the other.");
        }
        if (id == null && (client.isTyped("--if-match") || client.isTyped("--idempotency-key"))) {
            throw client.wrongUsage(
                    "--if-match and --idempotency-key are for one key. With filters, running the command again is safe.");
        }
        return id == null ? null : KeyArgument.notASecret(client, id);
    }

    /**
     * Shows the keys, asks, and then changes exactly those.
     *
     * @param verb such as {@code Revoke}
     * @param needsIt leaves out the keys that the change would not touch
     */
    void changeAll(
            ClientOptions client, String verb, Predicate<KeyAnswer> needsIt, Function<String, ApiRequest> change) {
        List<KeyAnswer> keys = find(client, needsIt);
        String counted = Output.count(keys.size(), "key");
        if (!client.json()) {
            new Table<>(client.output(), KeysList.COLUMNS).add(keys);
        }
        if (dryRun || keys.isEmpty()) {
            client.output()
                    .report(
                            new Report(dryRun, keys.size(), 0, keys, null),
                            (keys.isEmpty() ? "No key" : counted) + " to " + verb.toLowerCase(Locale.ROOT)
                                    + ". Nothing was changed.");
            return;
        }
        if (!yes) {
            confirm(client.terminal(), verb + " " + counted + " of space " + client.space() + "?");
        }
        List<Propagation> changed = send(client.admin(), keys, change);
        Propagation worst = changed.stream()
                .min(Comparator.comparing(Propagation::confirmed))
                .orElse(null);
        client.output()
                .report(
                        new Report(false, keys.size(), changed.size(), keys, worst),
                        verb + "d " + Output.count(changed.size(), "key") + ".");
        if (worst != null) {
            client.output().propagation(worst);
        }
    }

    private List<KeyAnswer> find(ClientOptions client, Predicate<KeyAnswer> needsIt) {
        List<KeyAnswer> keys = new ArrayList<>();
        String rest = Pager.walk(client, filters.call(client), Long.MAX_VALUE, page -> {
            page.stream()
                    .map(item -> ApiResponse.read(item, KeyAnswer.class))
                    .filter(needsIt)
                    .forEach(keys::add);
            if (keys.size() > MAX_KEYS) {
                throw new CommandFailure(
                        "More than 100,000 keys match, and nothing was changed. Add a filter, such as --created-before.");
            }
        });
        if (rest != null) {
            throw new CommandFailure("Standard output is closed, and nothing was changed.");
        }
        return keys;
    }

    private static void confirm(Terminal terminal, String question) {
        terminal.out().flush();
        terminal.err().print(Terminal.harmless(question) + " [y/N] ");
        terminal.err().flush();
        String answer;
        try {
            answer = new BufferedReader(new InputStreamReader(terminal.in(), UTF_8)).readLine();
        } catch (IOException unreadable) {
            answer = null;
        }
        if (answer == null || !answer.strip().matches("(?i)y|yes")) {
            throw new CommandFailure("Nothing was changed. Answer yes, or pass --yes.");
        }
    }

    /** Several at once, since concurrent writes share a transaction. It stops at the first failure. */
    private static List<Propagation> send(ApiClient api, List<KeyAnswer> keys, Function<String, ApiRequest> change) {
        Queue<Propagation> changed = new ConcurrentLinkedQueue<>();
        AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
        ExecutorService senders = Executors.newFixedThreadPool(WRITES_AT_ONCE);
        keys.forEach(key -> senders.execute(() -> {
            try {
                if (failure.get() == null) {
                    ApiResponse answer = api.send(change.apply(key.id().value()).repeatable());
                    changed.add(
                            requireNonNull(answer.as(Confirmed.Remarks.class).propagation()));
                }
            } catch (RuntimeException e) {
                // A key that someone has revoked meanwhile needs no more.
                if (!(e instanceof ApiFailure refused && refused.is(ErrorCode.KEY_REVOKED))) {
                    failure.compareAndSet(null, e);
                }
            }
        }));
        senders.shutdown();
        try {
            // Each request has its own timeout.
            var unused = senders.awaitTermination(1, TimeUnit.DAYS);
        } catch (InterruptedException e) {
            senders.shutdownNow();
            throw Sleep.interrupted(e);
        }
        RuntimeException first = failure.get();
        if (first != null) {
            throw new CommandFailure(
                    "Stopped after " + changed.size() + " of " + Output.count(keys.size(), "key")
                            + "; running it again is safe. " + first.getMessage(),
                    first);
        }
        return List.copyOf(changed);
    }
}
