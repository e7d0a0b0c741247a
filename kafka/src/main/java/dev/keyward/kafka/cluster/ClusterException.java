package dev.keyward.kafka.cluster;

import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** The cluster cannot be used. The message is one line that names the cause and the remedy. */
public final class ClusterException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final Pattern MISSING_CLASS =
            Pattern.compile("No LoginModule found|Class \\S+ could not be found|Could not load config provider");

    private final boolean unreachable;

    public ClusterException(String message) {
        this(message, false, null);
    }

    private ClusterException(String message, boolean unreachable, @Nullable Throwable cause) {
        super(message, cause);
        this.unreachable = unreachable;
    }

    /** Explains what a Kafka client threw. */
    public static ClusterException from(KafkaSettings settings, Throwable failure) {
        Throwable root = failure;
        boolean unreachable = false;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            root = cause;
            unreachable |= cause instanceof RetriableException
                    || cause instanceof TimeoutException
                    || String.valueOf(cause.getMessage()).contains("No resolvable bootstrap urls");
        }
        String message = unreachable
                ? "Cannot reach Kafka at " + settings.bootstrapServers() + ". Check that it runs, and check the"
                        + " address and the TLS and SASL settings."
                : "Cannot use Kafka at " + settings.bootstrapServers() + ": " + root.getMessage() + remedy(root);
        return new ClusterException(message, unreachable, failure);
    }

    private static String remedy(Throwable root) {
        if (root instanceof AuthorizationException) {
            return " Give this Kafka user the rights in docs/reference/kafka-acls.md. On a new cluster, start an api node before the verifiers.";
        }
        boolean lacksClass = root instanceof ClassNotFoundException
                || MISSING_CLASS.matcher(String.valueOf(root.getMessage())).find();
        return lacksClass
                ? " (a class is missing: put its jar in KEYWARD_CLASSPATH, or on your service's class path)"
                : "";
    }

    /** Whether trying again may help. */
    public boolean isUnreachable() {
        return unreachable;
    }
}
