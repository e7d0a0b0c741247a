package dev.keyward.app.gateways;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.keyward.app.testing.Installed;
import dev.keyward.app.testing.TestNode;
import dev.keyward.kafka.testing.FreePorts;
import dev.keyward.kafka.testing.TestBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The machine's own nginx, Caddy or Traefik, or an application with middleware, on loopback. */
final class GatewayProcess implements Gateway.Front {
    private static final Path SHIPPED = Gateway.EXAMPLES.resolve("gateways");

    private final Gateway.Settings settings;
    private final Path dir = TestBroker.scratchDirectory();
    private final Path log = dir.resolve("log");
    private final int port = FreePorts.pair();
    private Process process;

    private GatewayProcess(Gateway.Settings settings) {
        this.settings = settings;
    }

    /** Edits the shipped file as its comments tell an operator to. */
    static GatewayProcess nginx(Gateway.Settings settings, int apiPort) throws IOException {
        GatewayProcess nginx = new GatewayProcess(settings);
        String site = Files.readString(SHIPPED.resolve("nginx.conf"))
                .replace(":3000;", ":" + apiPort + ";")
                .replace(":8080;", ":" + settings.adminPort() + ";")
                // Listed twice, as two verifiers would be: nginx never takes a lone server out of use.
                .replaceFirst("(server 127.0.0.1):8081(.*)", ("$1:" + settings.checkPort() + "$2\n").repeat(2))
                .replace("listen 8000;", "listen 127.0.0.1:" + nginx.port + ";")
                .replace("/default/", "/" + settings.space() + "/")
                .replace(" default;", " " + settings.space() + ";")
                .replace(
                        "Keyward-Token \"\"", "Keyward-Token \"" + requireNonNullElse(settings.checkToken(), "") + "\"")
                // A busy test machine can pause Keyward for longer than a gateway should wait.
                .replaceAll("_timeout \\ds;", "_timeout 60s;");
        if (settings.certificate() != null) {
            site = site.replace("# listen 8443", "listen 127.0.0.1:" + (nginx.port + 1))
                    .replace("# ssl_", "ssl_")
                    .replace(
                            "/etc/ssl/api/cert.pem",
                            settings.certificate().cert().toString())
                    .replace(
                            "/etc/ssl/api/key.pem", settings.certificate().key().toString());
        }
        return nginx.startNginx(site);
    }

    /** Runs nginx with the directives that ingress-nginx derives from the shipped file's annotations. */
    static GatewayProcess ingressNginx(Gateway.Settings settings, int apiPort) throws IOException {
        GatewayProcess nginx = new GatewayProcess(settings);
        JsonNode annotations = new YAMLMapper()
                .readTree(SHIPPED.resolve("ingress-nginx.yaml").toFile())
                .at("/metadata/annotations");
        UnaryOperator<String> annotation =
                name -> annotations.get("nginx.ingress.kubernetes.io/" + name).asText();
        String toApi = Stream.of(annotation.apply("auth-response-headers").split(",", -1))
                .map(name -> "auth_request_set $kept_%2$s $upstream_http_%2$s; proxy_set_header %1$s $kept_%2$s;\n"
                        .formatted(name, name.toLowerCase(Locale.ROOT).replace('-', '_')))
                .collect(Collectors.joining());
        String path = URI.create(annotation.apply("auth-url")).getPath().replace("default", settings.space());
        return nginx.startNginx("""
                server {
                    listen 127.0.0.1:%d;
                    proxy_http_version 1.1;
                    location = /_external-auth {
                        internal;
                        proxy_pass http://127.0.0.1:%d%s;
                        proxy_pass_request_body off;
                        proxy_buffer_size %4$s;
                        proxy_buffers 4 %4$s;
                        proxy_set_header Content-Length "";
                        proxy_set_header X-Forwarded-Proto "";
                        proxy_set_header X-Original-URL $scheme://$http_host$request_uri;
                        proxy_set_header X-Original-Method $request_method;
                        proxy_set_header X-Real-IP $remote_addr;
                        proxy_set_header X-Forwarded-For $remote_addr;
                        proxy_set_header X-Request-ID $request_id;
                    }
                    location / {
                        auth_request /_external-auth;
                        %5$s
                        proxy_set_header Upgrade $http_upgrade;
                        proxy_set_header Connection $http_connection;
                        proxy_pass http://127.0.0.1:%6$d;
                    }
                }
                """.formatted(
                        nginx.port, settings.checkPort(), path, annotation.apply("proxy-buffer-size"), toApi, apiPort));
    }

    private GatewayProcess startNginx(String site) throws IOException {
        String program = Installed.program("nginx");
        Path main = Files.writeString(dir.resolve("nginx.conf"), """
                daemon off;
                master_process off;
                pid nginx.pid;
                events {}
                http {
                access_log off;
                types { text/html html; }
                client_body_temp_path temp; proxy_temp_path temp;
                fastcgi_temp_path temp; uwsgi_temp_path temp; scgi_temp_path temp;
                """ + site + "}\n");
        return start(Map.of(), program, "-e", "stderr", "-p", dir.toString(), "-c", main.toString());
    }

    /** Runs the shipped file unchanged, with its variables. */
    static GatewayProcess caddy(Gateway.Settings settings, int apiPort) throws IOException {
        String program = Installed.program("caddy");
        GatewayProcess caddy = new GatewayProcess(settings);
        Path main = Files.writeString(
                caddy.dir.resolve("Caddyfile"),
                "{\n\tadmin off\n\tauto_https off\n\tdefault_bind 127.0.0.1\n}\nimport \""
                        + SHIPPED.resolve("Caddyfile") + "\"\n");
        return caddy.start(caddy.variables(apiPort), program, "run", "--config", main.toString());
    }

    /** Runs the shipped file unchanged, with its variables, from the file's own folder. */
    static GatewayProcess traefik(Gateway.Settings settings, int apiPort) throws IOException {
        String program = Installed.program("traefik");
        GatewayProcess traefik = new GatewayProcess(settings);
        String routes = "traefik-routes.yaml";
        assertThat(Files.readString(SHIPPED.resolve(routes))).contains("trustForwardHeader: false");
        Files.copy(SHIPPED.resolve(routes), traefik.dir.resolve(routes));
        traefik.start(
                traefik.variables(apiPort),
                program,
                "--global.checkNewVersion=false",
                "--entryPoints.web.address=127.0.0.1:" + traefik.port,
                "--providers.file.filename=" + routes);
        // It listens before it has read its routes.
        return traefik.awaitOrStop(
                () -> !traefik.send(Request.get("/api/v1/api-keys")).body().startsWith("404 page"));
    }

    /** Runs a program that listens on the port that {@code PORT} names. */
    static GatewayProcess application(Map<String, String> variables, List<String> command) throws IOException {
        GatewayProcess application = new GatewayProcess(null);
        Map<String, String> all = new HashMap<>(variables);
        all.put("PORT", String.valueOf(application.port));
        return application.start(all, command.toArray(String[]::new));
    }

    private Map<String, String> variables(int apiPort) {
        Map<String, String> variables = new HashMap<>(Map.of(
                "HOME", dir.toString(),
                "GATEWAY_ADDRESS", ":" + port,
                "API_ADDRESS", "127.0.0.1:" + apiPort,
                "KEYWARD_ADMIN_ADDRESS", "127.0.0.1:" + settings.adminPort(),
                "KEYWARD_CHECK_ADDRESS", "127.0.0.1:" + settings.checkPort(),
                "KEYWARD_SPACE", settings.space()));
        if (settings.checkToken() != null) {
            variables.put("KEYWARD_CHECK_TOKEN", settings.checkToken());
        }
        return variables;
    }

    @Override
    public Response send(Request request) {
        return request.sendTo(port);
    }

    Response sendOverHttps(Request request) {
        return request.sendTo(port + 1, settings.certificate().trusting());
    }

    @Override
    public void stop() {
        process.destroyForcibly().onExit().join();
    }

    private GatewayProcess start(Map<String, String> variables, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(dir.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().clear();
        builder.environment().putAll(variables);
        process = builder.start();
        return awaitOrStop(this::isListening);
    }

    private GatewayProcess awaitOrStop(BooleanSupplier ready) throws IOException {
        try {
            await().atMost(TestNode.PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> !process.isAlive() || ready.getAsBoolean());
            assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
        } catch (RuntimeException e) {
            stop();
            throw e;
        }
        return this;
    }

    private boolean isListening() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
