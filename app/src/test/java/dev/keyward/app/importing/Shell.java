package dev.keyward.app.importing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.app.testing.TestNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the manual's commands in a folder, and database servers that listen only on a socket in that folder. */
final class Shell implements AutoCloseable {
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private final Path folder;
    private final Map<String, String> variables = new HashMap<>();
    private final List<Process> servers = new ArrayList<>();

    Shell(Path folder) throws IOException {
        this.folder = folder;
        // Debian keeps the servers in folders that are not on an ordinary user's path.
        StringBuilder path = new StringBuilder(System.getenv("PATH")).append(":/usr/sbin");
        Path postgres = Path.of("/usr/lib/postgresql");
        if (Files.isDirectory(postgres)) {
            try (Stream<Path> versions = Files.list(postgres)) {
                versions.forEach(version -> path.append(':').append(version.resolve("bin")));
            }
        }
        set("PATH", path.toString());
        set("HOME", folder.toString());
    }

    void set(String variable, String value) {
        variables.put(variable, value);
    }

    /** Skips the test if a program is missing, or in CI fails it. */
    void need(String... programs) throws IOException, InterruptedException {
        for (String program : programs) {
            if (!succeeds("command -v " + program)) {
                String message =
                        program + " is not installed, so its import recipe cannot be run. See CONTRIBUTING.md.";
                assertThat(System.getenv("CI")).withFailMessage(message).isNotEqualTo("true");
                System.err.println(message);
                assumeTrue(false, message);
            }
        }
    }

    void run(String script) throws IOException, InterruptedException {
        boolean succeeded = succeeds(script);
        assertThat(succeeded)
                .as("%s%n%s", script, Files.readString(folder.resolve("last.log")))
                .isTrue();
    }

    /** Starts MariaDB, and makes {@code mysql} a client of it. */
    void startMariaDb() throws IOException, InterruptedException {
        need("mariadbd", "mariadb");
        Path client = Files.createDirectory(folder.resolve("bin")).resolve("mysql");
        String socket = "--no-defaults --socket=" + folder.resolve("mariadb.sock");
        Files.writeString(client, "#!/bin/sh\nexec mariadb " + socket + " \"$@\"\n");
        Files.setPosixFilePermissions(client, PosixFilePermissions.fromString("rwx------"));
        set("PATH", client.getParent() + File.pathSeparator + variables.get("PATH"));
        serve(
                "mariadbd " + socket + " --datadir=" + Files.createDirectory(folder.resolve("mariadb"))
                        + " --skip-networking --skip-grant-tables --character-set-server=utf8mb4 --innodb-log-file-size=4M"
                        + (ROOT ? " --user=root" : ""),
                "mysql -e 'SELECT 1'");
    }

    /** Starts PostgreSQL, and makes {@code psql} a client of it. */
    void startPostgres() throws IOException, InterruptedException {
        need("initdb", "postgres", "psql");
        Path home = Files.createDirectory(folder.resolve("postgres"));
        // It refuses to run as root.
        String asUser = ROOT ? "setpriv --reuid=nobody --regid=nogroup --clear-groups " : "";
        if (ROOT) {
            run("chmod 711 . && chown nobody postgres");
        }
        run(asUser + "initdb --no-sync --auth=trust --username=test --encoding=UTF8 --no-locale postgres/data");
        set("PGHOST", home.toString());
        set("PGUSER", "test");
        set("PGDATABASE", "postgres");
        serve(asUser + "postgres -D postgres/data -F -c listen_addresses= -k " + home, "psql -c 'SELECT 1'");
    }

    @Override
    public void close() {
        for (Process server : servers) {
            server.destroy();
            await().atMost(TestNode.PATIENCE).until(() -> !server.isAlive());
        }
    }

    private void serve(String command, String probe) throws IOException {
        Process server = start("exec " + command, "server.log");
        servers.add(server);
        await().atMost(TestNode.PATIENCE).until(() -> !server.isAlive() || succeeds(probe));
        assertThat(server.isAlive())
                .as("%s", Files.readString(folder.resolve("server.log")))
                .isTrue();
    }

    private boolean succeeds(String script) throws IOException, InterruptedException {
        Process process = start(script, "last.log");
        try {
            return process.waitFor(2, TimeUnit.MINUTES) && process.exitValue() == 0;
        } finally {
            process.destroyForcibly();
        }
    }

    private Process start(String script, String log) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("bash", "-e", "-o", "pipefail", "-c", script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(log).toFile());
        // No setting of the user's may point a client at another server.
        builder.environment().clear();
        builder.environment().putAll(variables);
        return builder.start();
    }
}
