package dev.keyward.bench.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.MeasuredServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** An nginx that serves a trivial API, and two ways to an API: with no check, and with {@code auth_request}. */
record Nginx(ChildProcess process, int apiPort, int plainPort, int checkedPort) {

    /** Its two proxy ports lead to the API on {@code toApi}, and ask the verifier on {@code toCheck}. */
    static Nginx start(Workspace lab, String name, int toApi, int toCheck) throws IOException {
        int api = Ports.next();
        int plain = Ports.next();
        Path home = Files.createDirectories(lab.scratch(name));
        try (InputStream source = requireNonNull(Nginx.class.getResourceAsStream("nginx.conf"))) {
            Files.writeString(
                    home.resolve("nginx.conf"),
                    new String(source.readAllBytes(), UTF_8)
                            .replace("@API@", Integer.toString(toApi))
                            .replace("@CHECK@", Integer.toString(toCheck))
                            .replace("@OWN_API@", Integer.toString(api))
                            .replace("@PLAIN@", Integer.toString(plain))
                            .replace("@CHECKED@", Integer.toString(plain + 1)));
        }
        ChildProcess process = lab.program(
                name, List.of("nginx", "-p", home.toString(), "-c", "nginx.conf", "-e", "stderr"), Map.of());
        process.start();
        new MeasuredServer(name, api, List.of(process)).awaitAnswering();
        return new Nginx(process, api, plain, plain + 1);
    }

    /** One that serves only as the API. */
    static Nginx api(Workspace lab) throws IOException {
        int unused = Ports.next();
        return start(lab, "api", unused, unused + 1);
    }
}
