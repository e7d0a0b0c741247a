package dev.keyward.cli.terminal;

import java.util.Map;
import java.util.regex.Pattern;

/**
 * The variables that Kubernetes and Docker set for each service nearby. One that is named {@code keyward-admin} gives
 * {@code KEYWARD_ADMIN_PORT=tcp://10.0.0.1:80}, which is no setting of Keyward's.
 */
final class ServiceLinks {
    private static final Pattern ADDRESS = Pattern.compile("(?i)(tcp|udp|sctp)://\\S+");
    private static final Pattern OF_A_PORT =
            Pattern.compile(".*_(SERVICE_PORT(_\\w+)?|PORT_\\d+_(TCP|UDP|SCTP)_PORT)=\\d+");

    /** Docker also gives the linked container's name, as {@code /web/keyward}. */
    private static final Pattern CONTAINER = Pattern.compile("/[\\w.-]+/[\\w.-]+");

    private ServiceLinks() {}

    /** Whether a variable is of a link, among those that could be taken for a flag's or for a secret's file. */
    static boolean isLink(Map<String, String> environment, String name) {
        String value = environment.getOrDefault(name, "");
        if (name.endsWith("_NAME")) {
            return CONTAINER.matcher(value).matches() && isLink(environment, name.replaceFirst("_NAME$", "_PORT"));
        }
        return (name.endsWith("_PORT") && ADDRESS.matcher(value).matches())
                || OF_A_PORT.matcher(name + "=" + value).matches();
    }
}
