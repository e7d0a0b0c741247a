package dev.keyward.app.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.DocPage;
import dev.keyward.app.testing.Installed;
import dev.keyward.app.testing.OAuth;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outside OAuth clients, unchanged, with the code and the settings of the guide. */
class OAuthClientsTest {
    private static final String CHECK_TOKEN = "check_token-0123456789abcdefghijklmnop";

    /** Follows the guide's two scripts. The key set that jose has cached must also verify what a rotated key signs. */
    private static final String MORE_SCRIPT = """
            const admin = (method, path) => fetch(new URL(path, ISSUER), { method, headers: { authorization: `Bearer ${process.env.ROOT_KEY}` } });
            await admin("POST", "oauth/rotate");
            const basic = new oauth.Configuration(config.serverMetadata(), KEY_ID, KEY, oauth.ClientSecretBasic(KEY));
            oauth.allowInsecureRequests(basic);
            const second = await oauth.clientCredentialsGrant(basic);
            console.log(payload.sub, payload.scope, "|", (await jwtVerify(second.access_token, keys)).payload.scope);
            console.log(await oauth.clientCredentialsGrant(config, { scope: "more" }).catch((refused) => refused.error));
            console.log((await oauth.tokenIntrospection(config, KEY)).sub, (await oauth.tokenIntrospection(basic, access_token)).scope);
            await admin("DELETE", `keys/${KEY_ID}`);
            console.log((await oauth.tokenIntrospection(config, access_token)).active, (await jwtVerify(access_token, keys)).payload.sub);
            console.log(await oauth.clientCredentialsGrant(config).catch((refused) => refused.error));
            """;

    private final TestNode node = TestNode.shared();

    @Test
    void openidClientAndJose(@TempDir Path folder) throws IOException, InterruptedException {
        if (!Files.isDirectory(DocPage.ROOT.resolve("node_modules/openid-client"))) {
            Installed.skipWithout("openid-client");
        }
        TestSpace space = space("at+jwt");
        Answer key = space.create("ada", "'scopes': ['orders:read', 'orders:write']");
        Path output = folder.resolve("output");
        ProcessBuilder script = new ProcessBuilder(
                        Installed.program("node"),
                        "--no-warnings",
                        "--input-type=module",
                        "--eval",
                        String.join("", blocks("js")) + MORE_SCRIPT)
                .directory(DocPage.ROOT.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        script.environment().clear();
        script.environment()
                .putAll(Map.of(
                        "ISSUER",
                        OAuth.client(space).base().toString(),
                        "KEY_ID",
                        key.id(),
                        "KEY",
                        key.secret(),
                        "ROOT_KEY",
                        TestNode.ROOT_KEY));
        Process running = script.start();
        try {
            assertThat(running.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            running.destroyForcibly();
        }

        assertThat(Files.readAllLines(output))
                .containsExactly(
                        "ada orders:read | orders:read orders:write",
                        "invalid_scope",
                        "ada orders:read",
                        "false ada",
                        "invalid_client");
    }

    @Test
    @Tag("long")
    void springBootWithOpaqueTokensAndWithJwts() throws IOException, InterruptedException {
        List<String> command = MavenExample.build(Gateway.EXAMPLES.resolve("oauth-resource-server"));
        TestSpace space = space("JWT");
        try (TestNode verifier = verifier()) {
            for (String settings : blocks("properties")) {
                String here = settings.replace(
                                "http://127.0.0.1:8081", verifier.checkUrl().toString())
                        .replace("http://127.0.0.1:8080", node.adminUrl().toString())
                        .replace("/default/", "/" + space.id() + "/");
                Stream<String> all =
                        Stream.concat(here.lines(), Stream.of("server.address=127.0.0.1", "server.port=${PORT}"));
                GatewayProcess spring = GatewayProcess.application(
                        Map.of("KEYWARD_CHECK_TOKEN", CHECK_TOKEN),
                        Stream.concat(command.stream(), all.map(line -> "--" + line))
                                .toList());
                guardsOrders(spring, space, settings.contains("opaquetoken"), 403);
            }
        }
    }

    @Test
    @Tag("long")
    void apacheWithIntrospection(@TempDir Path folder) throws Exception {
        Path modules = Path.of("/usr/lib/apache2/modules");
        if (!Files.exists(modules.resolve("mod_auth_openidc.so"))) {
            Installed.skipWithout("mod_auth_openidc");
        }
        TestSpace space = space("at+jwt");
        TestCertificate certificate = TestCertificate.in(folder);
        Files.writeString(folder.resolve("orders"), "Orders of ada");
        try (TestNode verifier = verifier("--tls-cert=" + certificate.cert(), "--tls-key=" + certificate.key())) {
            String loads = Stream.of("mpm_event", "authn_core", "authz_core", "authz_user", "auth_openidc")
                    .map(name -> "LoadModule %s_module %s/mod_%1$s.so\n".formatted(name, modules))
                    .collect(Collectors.joining());
            Path settings = Files.writeString(
                    folder.resolve("httpd.conf"),
                    loads
                            + """
                    ServerName localhost
                    Listen 127.0.0.1:${PORT}
                    PidFile httpd.pid
                    ErrorLog error.log
                    DocumentRoot .
                    OIDCCABundlePath %s
                    """.formatted(certificate.cert())
                            + blocks("apache")
                                    .get(0)
                                    .replace(":8081", ":" + verifier.checkUrl().getPort())
                                    .replace("/default/", "/" + space.id() + "/"));
            GatewayProcess apache = GatewayProcess.application(
                    Map.of("KEYWARD_CHECK_TOKEN", CHECK_TOKEN),
                    List.of(Installed.program("apache2"), "-X", "-d", folder.toString(), "-f", settings.toString()));
            guardsOrders(apache, space, true, 401);
        }
    }

    /** Stops the server afterwards. One that does not introspect takes no key, and misses a revocation. */
    private static void guardsOrders(GatewayProcess server, TestSpace space, boolean introspects, int forLackOfScope) {
        Function<String, Response> ask =
                bearer -> server.send(Request.get("/orders").bearer(bearer));
        try {
            Answer key = space.create("ada", "'scopes': ['orders:write', 'orders:read']");
            String token = OAuth.token(space, key);
            assertThat(ask.apply(token).expect(200).body()).isEqualTo("Orders of ada");
            ask.apply(key.secret()).expect(introspects ? 200 : 401);
            ask.apply(OAuth.buy(space, key, "&scope=orders:write").at("/access_token"))
                    .expect(forLackOfScope);
            ask.apply(token.substring(0, token.length() - 8) + "AAAAAAAA").expect(401);

            space.admin().post("/oauth/rotate", "").expect(200);
            ask.apply(OAuth.token(space, key)).expect(200);
            ask.apply(token).expect(200);

            space.admin().delete("/keys/" + key.id()).expect(200);
            ask.apply(token).expect(introspects ? 401 : 200);
            ask.apply(key.secret()).expect(401);
        } finally {
            server.stop();
        }
    }

    private TestSpace space(String typ) {
        return OAuth.space("keyPrefix: kw_\ntokens: {audience: orders-api, typ: " + typ + "}");
    }

    private TestNode verifier(String... flags) {
        return TestNode.launch(
                        node.kafka(),
                        TestBroker.scratchDirectory(),
                        Map.of("KEYWARD_CHECK_TOKEN", CHECK_TOKEN),
                        Stream.concat(Stream.of("--roles=verifier"), Stream.of(flags))
                                .toArray(String[]::new))
                .awaitReady();
    }

    private static List<String> blocks(String language) {
        List<String> found = DocPage.at("docs/guides/oauth.md").blocks().stream()
                .filter(block -> block.language().equals(language))
                .map(DocPage.Block::text)
                .toList();
        assertThat(found).isNotEmpty();
        return found;
    }
}
