package dev.keyward.kafka.embedded;

import java.lang.reflect.Field;
import java.time.Duration;
import kafka.server.BrokerServer;
import kafka.server.KafkaRaftServer;
import scala.Option;

/** Stops a broker that has failed, and frees its ports and its folder for the next. */
final class FailedBrokerShutdown {
    private FailedBrokerShutdown() {}

    /** Kafka leaves the controller running when the broker fails to start. */
    static void startOrStop(KafkaRaftServer server) {
        boolean started = false;
        try {
            server.startup();
            started = true;
        } finally {
            if (!started) {
                atOnce(server);
            }
        }
    }

    /** Kafka's own way first waits five minutes for leave from a controller that cannot write, and hides the other. */
    static void atOnce(KafkaRaftServer server) {
        try {
            Field broker = KafkaRaftServer.class.getDeclaredField("broker");
            broker.setAccessible(true);
            Option<?> role = (Option<?>) broker.get(server);
            if (role.isDefined()) {
                ((BrokerServer) role.get()).shutdown(Duration.ZERO);
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("This Kafka keeps its broker elsewhere", e);
        } finally {
            server.shutdown();
        }
    }
}
