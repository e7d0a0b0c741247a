package dev.keyward.app.importing;

import static dev.keyward.app.importing.Importing.documented;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.keyward.app.Run;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the export commands of the manual as they stand, on real databases, and imports what they give. */
class RecipesTest {
    private final TestSpace space = TestNode.shared().newSpace("keyPrefix: kw_\ndefaultScopes: [by-default]");
    private final Importing command = new Importing(space);

    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void open() throws IOException {
        shell = new Shell(folder);
    }

    @AfterEach
    void close() {
        shell.close();
    }

    @Test
    void unkeyOnMariaDb() throws Exception {
        shell.startMariaDb();
        shell.run("mysql -e 'CREATE DATABASE unkey'; mysql unkey < " + file("02a-unkey-tables.sql"));
        String export = documented("^(mysql [^>]*> unkey.tsv)");

        assertThat(unkey(export, "ks_office").out()).contains("1 imported");
        assertThat(unkey(export, "ks_closed").out()).contains("0 imported", "1 skipped");
        String office = "example-secret-02b-1";
        assertThat(command.fields(office, "owner", "scopes")).containsExactly("bakery", "[]");
        assertThat(List.of("192.0.2.10", "192.0.2.11", "192.0.2.12"))
                .map(address -> command.verifyFrom(address, office))
                .containsExactly("VALID", "VALID", "IP_NOT_ALLOWED");
        assertThat(space.verify("example-secret-02b-2")).isEqualTo("UNKNOWN_KEY");

        shell.run("mysql --default-character-set=utf8mb4 unkey < " + file("unkey-more-rows.sql"));
        String withPermissions = export.replace("NULL AS permissions", documented("```sql\n([^`]*)```"));
        assertThat(unkey(withPermissions, "ks_open").out()).contains("5 imported", "1 skipped");
        assertThat(unkey(withPermissions, "ks_of_no_api").out()).contains("0 imported", "1 skipped");
        assertThat(codes("unkey-more-secret-", 6))
                .containsExactly("VALID", "NO_CREDITS", "VALID", "DISABLED", "EXPIRED", "UNKNOWN_KEY");
        assertThat(command.fields("unkey-more-secret-1", "name", "meta"))
                .containsExactly("Café on two lines", "{\"a\":\"b\\nc\"}");
        assertThat(space.verify("unkey-more-secret-1", "files.read", "files.write"))
                .isEqualTo("VALID");
        assertThat(command.fields("unkey-more-secret-3", "owner", "scopes")).containsExactly("key_13", "[]");
        assertThat(unkey(withPermissions, "ks_open").out()).contains("5 unchanged");
    }

    @Test
    void betterAuthOnPostgres() throws Exception {
        shell.startPostgres();
        shell.run("psql -v ON_ERROR_STOP=1 -f " + file("better-auth-table.sql"));

        shell.run(documented("^(psql -c '.*)"));
        assertThat(betterAuth().failedWith(1)).contains("'configId'");

        shell.run(documented("^(psql -c \".*)").replace("YOUR_CONFIG", "default"));
        assertBetterAuthsKeysAreIn();
    }

    @Test
    void betterAuthOnSqlite() throws Exception {
        shell.need("sqlite3");
        shell.run("sqlite3 -bail auth.db < " + file("better-auth-table.sql"));
        shell.run("sqlite3 auth.db \"DELETE FROM apikey WHERE configId = 'public'\"");

        shell.run(documented("^(sqlite3 .*)"));
        assertBetterAuthsKeysAreIn();
    }

    @Test
    void kongsSecondsLeftBecomeATime() throws Exception {
        shell.need("curl", "jq");
        byte[] page = Files.readAllBytes(file("10a-kong-ttl.json"));
        HttpServer kong = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        kong.createContext("/key-auths", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, page.length);
                exchange.getResponseBody().write(page);
            }
        });
        kong.start();
        Instant before = Instant.now();
        try {
            shell.set("KONG_ADMIN", "http://127.0.0.1:" + kong.getAddress().getPort());
            shell.run(documented("^(curl .*)"));
        } finally {
            kong.stop(0);
        }

        command.recipe("kong.json", folder.resolve("kong.json")).succeeded();
        assertThat(codes("example-secret-10a-", 2)).containsOnly("VALID");
        assertThat(Instant.parse(
                        command.fields("example-secret-10a-2", "expiresAt").get(0)))
                .isBetween(before.plusSeconds(86_011), Instant.now().plusSeconds(86_012));
    }

    private Run unkey(String export, String keyspace) throws IOException, InterruptedException {
        shell.run(export.replace("YOUR_KEYSPACE", keyspace));
        return command.recipe("unkey.tsv", folder.resolve("unkey.tsv")).succeeded();
    }

    private Run betterAuth() throws IOException {
        return command.recipe("better-auth.csv", folder.resolve("better-auth.csv"));
    }

    private void assertBetterAuthsKeysAreIn() throws IOException {
        betterAuth().succeeded();

        assertThat(codes("better-auth-secret-", 6))
                .containsExactly("VALID", "VALID", "NO_CREDITS", "DISABLED", "EXPIRED", "UNKNOWN_KEY");
        assertThat(command.fields("better-auth-secret-1", "owner", "scopes", "limits", "meta"))
                .containsExactly(
                        "user-1", "[\"files:read\"]", "[{\"limit\":10,\"windowSeconds\":86400}]", "{\"plan\":\"pro\"}");
        assertThat(space.verify("better-auth-secret-2", "by-default")).isEqualTo("INSUFFICIENT_SCOPE");
    }

    private List<String> codes(String start, int keys) {
        return IntStream.rangeClosed(1, keys)
                .mapToObj(key -> space.verify(start + key))
                .toList();
    }

    private static Path file(String name) {
        return Importing.FILES.resolve(name).toAbsolutePath();
    }
}
