package dev.keyward.cli.lists;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.cli.output.Table;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.usage.UsageHour;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Prints hourly counts, with a column for each outcome that occurred. */
public final class UsageTable {
    private record Line(String label, Map<String, Long> counts) {}

    private UsageTable() {}

    public static void print(ClientOptions client, ApiRequest call) {
        // At most 90 days of hours.
        List<JsonNode> items = new ArrayList<>();
        Pager.walk(client, call, Long.MAX_VALUE, items::addAll);
        if (client.json() || items.isEmpty()) {
            client.output().report(new Page<>(items, null), "No checks in this period.");
            return;
        }
        List<Line> lines = new ArrayList<>();
        Map<String, Long> totals = new LinkedHashMap<>(Map.of(CheckCode.VALID.name(), 0L));
        for (JsonNode item : items) {
            UsageHour hour = ApiResponse.read(item, UsageHour.class);
            hour.counts().forEach((outcome, count) -> totals.merge(outcome, count, Long::sum));
            lines.add(new Line(hour.hour().toString(), hour.counts()));
        }
        lines.add(new Line("Total", totals));
        List<Column<Line>> columns = new ArrayList<>();
        columns.add(Column.of("HOUR", Line::label));
        for (String outcome : totals.keySet()) {
            columns.add(Column.of(outcome, line -> line.counts().getOrDefault(outcome, 0L)));
        }
        new Table<>(client.output(), columns).add(lines);
    }
}
