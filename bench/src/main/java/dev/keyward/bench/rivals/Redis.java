package dev.keyward.bench.rivals;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.Ports;
import dev.keyward.bench.cluster.Workspace;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** A Redis server that keeps nothing on disk. */
record Redis(int port, ChildProcess process) {
    private static final int KEYS_PER_ROUND_TRIP = 1_000;

    /** Starts one, with the entries that each of the numbered keys has. */
    static Redis start(Workspace lab, String name, int keys, IntFunction<Map<String, String>> entries)
            throws IOException {
        int port = Ports.next();
        ChildProcess process = lab.program(
                name,
                List.of(
                        "redis-server",
                        "--bind",
                        Ports.HOST,
                        "--port",
                        Integer.toString(port),
                        "--save",
                        "",
                        "--dir",
                        lab.scratch("").toString()),
                Map.of());
        process.start();
        Await.until(name + " to listen", Duration.ofMinutes(1), () -> listens(process, port));
        try (Socket socket = new Socket(Ports.ADDRESS, port)) {
            OutputStream out = new BufferedOutputStream(socket.getOutputStream(), 1 << 16);
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            for (int from = 0; from < keys; from += KEYS_PER_ROUND_TRIP) {
                List<String> command = new ArrayList<>(List.of("MSET"));
                for (int key = from; key < Math.min(keys, from + KEYS_PER_ROUND_TRIP); key++) {
                    entries.apply(key).forEach((entry, value) -> command.addAll(List.of(entry, value)));
                }
                send(out, command);
                String reply = in.readLine();
                if (!"+OK".equals(reply)) {
                    throw new IOException("Redis refused the keys: " + reply);
                }
            }
        }
        return new Redis(port, process);
    }

    private static void send(OutputStream out, List<String> asciiWords) throws IOException {
        out.write(("*" + asciiWords.size() + "\r\n").getBytes(UTF_8));
        for (String word : asciiWords) {
            out.write(("$" + word.length() + "\r\n" + word + "\r\n").getBytes(UTF_8));
        }
        out.flush();
    }

    private static boolean listens(ChildProcess process, int port) {
        process.requireAlive();
        return Ports.listens(port);
    }
}
