package dev.keyward.bench.rivals;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.load.MeasuredServer;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HttpString;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The limits of Keyward's HTTP server: handlers that do none of the work. */
public final class BareUndertow {
    private static final Map<HttpString, String> HEADERS = Stream.of(
                    "X-Auth-Kind: key",
                    "X-Auth-Owner: owner-00000000",
                    "X-Auth-Key-Id: key_aaaaaaaaaaaaaaaaaaaa",
                    "X-Auth-Scopes: users:read orders:read orders:write",
                    "X-Auth-Denied-Scopes: -",
                    "RateLimit: \"default\";r=9999999;t=30",
                    "RateLimit-Policy: \"default\";q=10000000;w=60",
                    "X-RateLimit-Limit: 10000000",
                    "X-RateLimit-Remaining: 9999999",
                    "X-RateLimit-Reset: 1800000000")
            .map(line -> line.split(": ", 2))
            .collect(Collectors.toMap(header -> new HttpString(header[0]), header -> header[1]));

    /** What a handler does before it answers 200. */
    public enum Work {
        NOTHING("Empty Undertow"),
        SEND_HEADERS("Undertow that sends the headers of `/auth`"),
        READ_BODY("Undertow that reads the body");

        private final String label;

        Work(String label) {
            this.label = label;
        }
    }

    private BareUndertow() {}

    /** Starts a JVM with the flags that Keyward's have, and one I/O thread. */
    public static MeasuredServer start(Workspace lab, Work work) {
        int port = Ports.next();
        ChildProcess process = lab.java(
                "undertow-" + work.name().toLowerCase(Locale.ROOT),
                List.of("-XX:ActiveProcessorCount=1"),
                BareUndertow.class.getName(),
                List.of(Integer.toString(port), work.name()));
        process.start();
        return new MeasuredServer(work.label, port, List.of(process)).awaitAnswering();
    }

    public static void main(String[] arguments) {
        HttpHandler handler = switch (Work.valueOf(arguments[1])) {
            case NOTHING -> HttpServerExchange::endExchange;
            case SEND_HEADERS ->
                exchange -> {
                    HEADERS.forEach(exchange.getResponseHeaders()::put);
                    exchange.endExchange();
                };
            case READ_BODY ->
                exchange -> exchange.getRequestReceiver().receiveFullBytes((read, body) -> read.endExchange());
        };
        Undertow.builder()
                .setServerOption(UndertowOptions.ALWAYS_SET_KEEP_ALIVE, false)
                .setIoThreads(1)
                .addHttpListener(Integer.parseInt(arguments[0]), Ports.HOST, handler)
                .build()
                .start();
    }
}
