package dev.keyward.bench.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.SecureRandom;

/** Free ports on loopback. They lie below those of outgoing connections, so a process finds its own free on a restart. */
public final class Ports {
    public static final InetAddress ADDRESS = InetAddress.getLoopbackAddress();
    public static final String HOST = "127.0.0.1";

    private static final int FIRST = 10_000;
    private static final int COUNT = 2_000;
    private static int next = 2 * new SecureRandom().nextInt(COUNT / 2);

    private Ports() {}

    /** A free port whose successor is free too. */
    public static synchronized int next() {
        for (int attempt = 0; attempt < COUNT; attempt++) {
            next = (next + 2) % COUNT;
            if (isFree(FIRST + next) && isFree(FIRST + next + 1)) {
                return FIRST + next;
            }
        }
        throw new IllegalStateException("No port from " + FIRST + " to " + (FIRST + COUNT) + " is free");
    }

    public static boolean listens(int port) {
        try (Socket socket = new Socket(ADDRESS, port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, ADDRESS)) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }
}
