package dev.keyward.webhooks.http;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.stream.Stream;
import org.apache.hc.client5.http.DnsResolver;

/** The client connects only to what this gives, so a name cannot change between the judging and the connection. */
record GuardedResolver(AddressGuard guard, boolean https, Names names) implements DnsResolver {
    /** Looks a name up. */
    interface Names {
        InetAddress[] addressesOf(String host) throws UnknownHostException;
    }

    /** It does not say what the name stands for, which would let a space's administrator map the network. */
    static final class Refused extends UnknownHostException {
        private static final long serialVersionUID = 1;

        Refused(boolean https) {
            super(
                    https
                            ? "The address is not public, and --webhook-allow does not list it."
                            : "The address needs HTTPS, since --webhook-allow does not list it.");
        }
    }

    @Override
    public InetAddress[] resolve(String host) throws UnknownHostException {
        InetAddress[] permitted = Stream.of(names.addressesOf(host))
                .filter(address -> guard.permits(address, https))
                .toArray(InetAddress[]::new);
        if (permitted.length == 0) {
            throw new Refused(https);
        }
        return permitted;
    }

    @Override
    public String resolveCanonicalHostname(String host) {
        return host;
    }
}
