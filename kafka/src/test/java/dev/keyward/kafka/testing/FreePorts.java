package dev.keyward.kafka.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.security.SecureRandom;

/** Ports on loopback that nothing listens on. They lie below the range that outgoing connections take theirs from. */
public final class FreePorts {
    private static final int COUNT = 10_000;

    /** Two test JVMs run at once. Each has its own range, or it could take the port of a node that is restarting. */
    private static final int FIRST = 12_000 + Integer.getInteger("keyward.fork", 0) % 2 * COUNT;

    private static int next = new SecureRandom().nextInt(COUNT);

    private FreePorts() {}

    public static int one() {
        return pair();
    }

    /** A free port whose successor is free too. */
    public static synchronized int pair() {
        for (int attempt = 0; attempt < COUNT; attempt++) {
            next = (next + 2) % COUNT;
            if (isFree(FIRST + next) && isFree(FIRST + next + 1)) {
                return FIRST + next;
            }
        }
        throw new IllegalStateException("No port is free");
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }
}
