package dev.keyward.kafka.embedded;

import java.util.Locale;
import kafka.Kafka;

/** Kafka's own command with the {@link TransactionMarkerPatch}, for a broker that {@link EmbeddedBroker#prepare} has set up. */
public final class BrokerProcess {
    private BrokerProcess() {}

    /** Takes the path of a properties file. */
    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        TransactionMarkerPatch.apply();
        Kafka.main(arguments);
    }
}
