package dev.keyward.cli.keys;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.lists.ExportOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.fields.KeyField;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "export",
        description = {
            "Write keys as JSON Lines or CSV, without secrets or digests.",
            "%n  keyward keys export --format csv > keys.csv"
        })
final class KeysExport implements Runnable {
    /** Programs may read these by position, so any further field of a key comes after them. */
    private static final List<String> FIRST_COLUMNS = List.of(
            "id",
            "space",
            "owner",
            "name",
            "description",
            "prefix",
            "status",
            "enabled",
            "scopes",
            "meta",
            "limits",
            "allowedIps",
            "createdAt",
            "expiresAt",
            "lastUsedAt",
            "revokedAt");

    private static final List<Column<JsonNode>> COLUMNS = Stream.concat(
                    FIRST_COLUMNS.stream(), Field.names(KeyField.stored()).stream())
            .distinct()
            .map(field -> Column.<JsonNode>of(field, key -> key.get(field)))
            .toList();

    @Mixin
    ExportOptions export;

    @Mixin
    KeyFilters filters;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        export.write(client, filters.call(client), Function.identity(), COLUMNS);
    }
}
