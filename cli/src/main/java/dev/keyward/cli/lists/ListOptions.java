package dev.keyward.cli.lists;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.cli.output.Output;
import dev.keyward.cli.output.Table;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Prints a list: whole, unless a limit is given. */
public final class ListOptions {
    @Option(names = "--limit", paramLabel = "N", description = "Stop after this many. Default: show all.")
    @Nullable
    Long limit;

    @Option(names = "--cursor", paramLabel = "TEXT", description = "Go on from where --limit stopped.")
    @Nullable
    String cursor;

    public <T> void print(
            ClientOptions client, ApiRequest call, String plural, Class<T> type, List<Column<T>> columns) {
        long most = most(client);
        call.query("cursor", cursor);
        if (client.json()) {
            JsonList list = new JsonList(client.output());
            list.end(Pager.walk(client, call, most, list::add));
            return;
        }
        Table<T> table = new Table<>(client.output(), columns);
        String next = Pager.walk(
                client,
                call,
                most,
                items -> table.add(
                        items.stream().map(item -> ApiResponse.read(item, type)).toList()));
        if (table.isEmpty()) {
            client.output().line("No " + plural + ".");
        } else if (next != null && limit != null && !client.terminal().out().checkError()) {
            client.terminal().warn("There may be more. Go on with --cursor=" + next);
        }
    }

    public @Nullable String cursor() {
        return cursor;
    }

    public long most(ClientOptions client) {
        if (limit != null && limit < 1) {
            throw client.wrongUsage("--limit must be 1 or more.");
        }
        return limit == null ? Long.MAX_VALUE : limit;
    }

    /** The API's shape of a list, written as its pages come, an item to a line. */
    private static final class JsonList {
        private final Output output;
        private @Nullable JsonNode held;

        JsonList(Output output) {
            this.output = output;
        }

        void add(List<JsonNode> items) {
            for (JsonNode item : items) {
                output.line(held == null ? "{\"items\": [" : "  " + held + ",");
                held = item;
            }
        }

        void end(@Nullable String nextCursor) {
            output.line(held == null ? "{\"items\": [" : "  " + held);
            output.line("], \"nextCursor\": " + Json.tree(nextCursor) + "}");
        }
    }
}
