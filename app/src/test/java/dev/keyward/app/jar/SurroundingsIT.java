package dev.keyward.app.jar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.Tokens;
import dev.keyward.kafka.testing.FreePorts;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The real jar, in Turkish, a far time zone and Latin-5, beside service links and with its secrets in files. If the
 * tests run as root, the server runs as another user, on a folder that only its group lets it write to.
 */
class SurroundingsIT {
    private static final String ROOT_KEY = "root-key-from-a-file-0123456789abcdefghij";
    private static final String LOGIN_SECRET = "gizli-şifre-ığüö-0123456789abcdefghijklmnop";
    private static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java")
            + " -Xmx512m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir=tmp -Duser.language=tr"
            + " -Duser.country=TR -Duser.timezone=Pacific/Chatham -Dfile.encoding=ISO-8859-9 -jar keyward.jar";
    private static final int ADMIN_PORT = FreePorts.one();
    private static final int CHECK_PORT = FreePorts.one();
    private static final int KAFKA_PORT = FreePorts.pair();

    @TempDir
    static Path folder;

    private static CopiedJar jar;
    private static Program server;
    private static Client admin;

    @BeforeAll
    static void serve() throws IOException {
        jar = new CopiedJar(folder);
        Files.writeString(folder.resolve("root"), ROOT_KEY + "\r\n");
        Files.writeString(folder.resolve("token"), "a-check-token\n");
        Files.writeString(folder.resolve("login"), LOGIN_SECRET + "\n");
        sh("mkdir -m 775 data && chmod a+rx . && chmod a+r * && chmod a+w tmp").succeeded();
        String asAnother =
                System.getProperty("user.name").equals("root") ? "setpriv --reuid=12345 --regid=0 --clear-groups " : "";
        server = start(
                Map.of(
                        "KEYWARD_ADMIN_PORT", "tcp://127.0.0.1:80",
                        "KEYWARD_CHECK_PORT", "udp://[::1]:80",
                        "KEYWARD_JWT_SERVICE_PORT_FILE", "80",
                        "KEYWARD_ROOT_KEY_FILE", "root",
                        "KEYWARD_JWT_FILED_FILE", "login",
                        "KEYWARD_ADMIN_KEY_FILE", "not-for-a-server"),
                "KEYWARD_JWT_GIVEN=$(cat login) exec " + asAnother + JAVA + " serve --data-dir data --admin-port "
                        + ADMIN_PORT + " --check-port " + CHECK_PORT + " --kafka-port " + KAFKA_PORT);
        jar.awaitReady(server, ADMIN_PORT);
        admin = Client.of(URI.create(CopiedJar.url(ADMIN_PORT))).as(ROOT_KEY);
    }

    @AfterAll
    static void stop() {
        server.kill();
    }

    @Test
    void itStartsAndSaysOnceWhatItIgnored() {
        await().atMost(Program.PATIENCE).until(() -> server.output().contains("Try:"));

        assertThat(server.output()).contains("KEYWARD_ADMIN_KEY_FILE=$KEYWARD_ROOT_KEY_FILE");
        assertThat(server.output().lines().filter(line -> line.contains("service link")))
                .singleElement()
                .asString()
                .contains("KEYWARD_ADMIN_PORT, KEYWARD_CHECK_PORT");
    }

    @Test
    void allThatItKeepsIsPrivate() throws IOException {
        try (Stream<Path> kept = Files.list(folder.resolve("data"))) {
            assertThat(kept)
                    .contains(folder.resolve("data/kafka"), folder.resolve("data/sealing-key"))
                    .allSatisfy(path -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                            .as(path.toString())
                            .endsWith("------"));
        }
    }

    @Test
    void aLoginSecretIsUtf8FromAVariableAndFromAFile() {
        for (String name : List.of("GIVEN", "FILED")) {
            String space = "/v1/spaces/" + name.toLowerCase(Locale.ROOT);
            admin.with("Content-Type", "application/yaml")
                    .send("PUT", space, """
                            keyPrefix: kw_
                            login: {issuer: %s, secretEnv: KEYWARD_JWT_%s}
                            selfService: {}
                            """.formatted(name, name))
                    .expect(200);
            String token =
                    Tokens.signed(LOGIN_SECRET, name, "ada", Instant.now().plusSeconds(3600));

            Client.of(admin.base()).as(token).get("/api/v1/api-keys").expect(200);
        }
    }

    @Test
    void clientsTakeTheirSecretsFromFilesAndKeepTextAsGiven() throws IOException {
        Files.writeString(folder.resolve("name"), "İZMİR ığ");

        Run created = sh("KEYWARD_NAME=$(cat name) " + JAVA + " keys create --owner I --json");
        assertThat(created.json().path("name").asText()).isEqualTo("İZMİR ığ");
        assertThat(sh(JAVA + " verify " + created.json().path("key").asText())
                        .succeeded()
                        .out())
                .contains("VALID");
    }

    @Test
    void aReaderThatHasLeftEndsACommandQuietlyUnlessASecretIsLost() {
        String gone = "mkfifo gone; exec 3<>gone 4>gone 3<&-; rm gone; ";

        assertThat(sh(gone + JAVA + " spaces list --limit 1 >&4").succeeded().err())
                .isEmpty();
        assertThat(sh(gone + JAVA + " keys create --owner ada --name lost >&4").failedWith(1))
                .contains("is lost. Rotate that key.");
        assertThat(sh(JAVA + " --version >/dev/full").failedWith(1)).contains("incomplete");
    }

    @Test
    void kafkasClientsFindAConfigProviderInTheClassPath() throws IOException {
        Files.writeString(folder.resolve("Vault.java"), """
                import java.util.*;
                import org.apache.kafka.common.config.*;
                public class Vault implements org.apache.kafka.common.config.provider.ConfigProvider {
                    public ConfigData get(String path) { return get(path, Set.of()); }
                    public ConfigData get(String path, Set<String> keys) { return new ConfigData(Map.of("protocol", "PLAINTEXT")); }
                    public void configure(Map<String, ?> configs) {}
                    public void close() {}
                }""");
        Path classes = folder.resolve("classes");
        Path lib = Files.createDirectory(folder.resolve("lib"));
        tool("javac", "-proc:none", "-cp", folder.resolve("keyward.jar"), "-d", classes, folder.resolve("Vault.java"));
        tool("jar", "-cf", lib.resolve("vault.jar"), "-C", classes, ".");
        Files.writeString(folder.resolve("kafka.properties"), """
                config.providers=vault
                config.providers.vault.class=Vault
                security.protocol=${vault:any:protocol}
                """);
        String kafka = " --kafka 127.0.0.1:" + KAFKA_PORT + " --kafka-config kafka.properties";

        assertThat(sh(JAVA + " backup copy" + kafka).failedWith(1)).contains("Vault", "KEYWARD_CLASSPATH");
        assertThat(sh("KEYWARD_CLASSPATH=lib:none.jar " + JAVA + " backup copy" + kafka)
                        .failedWith(1))
                .contains("KEYWARD_CLASSPATH names none.jar");
        sh("KEYWARD_CLASSPATH=lib/vault.jar " + JAVA + " backup copy" + kafka).succeeded();
        int port = FreePorts.one();
        Program node = start(
                Map.of("KEYWARD_CLASSPATH", "lib/*"),
                "exec " + JAVA
                        + " serve --roles registry,verifier --data-dir second --topic-prefix second. --partitions 1"
                        + " --admin-port 0 --check-port " + port + kafka);
        try {
            jar.awaitReady(node, port);
        } finally {
            node.kill();
        }
    }

    private static void tool(String name, Object... arguments) {
        String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
                .isZero();
    }

    private static Run sh(String script) {
        return start(
                        Map.of(
                                "KEYWARD_URL",
                                CopiedJar.url(ADMIN_PORT),
                                "KEYWARD_CHECK_URL",
                                CopiedJar.url(CHECK_PORT),
                                "KEYWARD_ADMIN_KEY_FILE",
                                "root",
                                "KEYWARD_ROOT_KEY_FILE",
                                "not-for-a-client"),
                        script)
                .finish("");
    }

    private static Program start(Map<String, String> variables, String script) {
        Map<String, String> all = new HashMap<>(variables);
        all.put("LC_ALL", "C.UTF-8");
        all.put("KEYWARD_CHECK_TOKEN_FILE", "token");
        return Program.start(folder, all, List.of("sh", "-c", script));
    }
}
