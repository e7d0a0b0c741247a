package dev.keyward.webhooks.http;

import dev.keyward.schemas.keys.IpAddress;
import dev.keyward.schemas.keys.IpRanges;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;

/** Says which addresses a webhook may call: public ones over HTTPS, and the operator's ranges in either way. */
public final class AddressGuard {
    /** IANA's special-purpose ranges, multicast, and the address at which Azure serves its own machines. */
    private static final IpRanges SPECIAL = new IpRanges(List.of(
            "0.0.0.0/8",
            "10.0.0.0/8",
            "100.64.0.0/10",
            "127.0.0.0/8",
            "168.63.129.16",
            "169.254.0.0/16",
            "172.16.0.0/12",
            "192.0.0.0/24",
            "192.0.2.0/24",
            "192.88.99.0/24",
            "192.168.0.0/16",
            "198.18.0.0/15",
            "198.51.100.0/24",
            "203.0.113.0/24",
            "224.0.0.0/3",
            "2001::/23",
            "2001:db8::/32",
            "2002::/16",
            "3fff::/20"));

    /** The rest of IPv6 is local, reserved, or a way to reach IPv4. */
    private static final IpRanges ROUTED = new IpRanges(List.of("0.0.0.0/0", "2000::/3"));

    private final IpRanges allowed;
    private final boolean allowsAny;

    /** Takes ranges that {@link IpRanges#read} accepted. */
    public AddressGuard(List<String> allowed) {
        this.allowed = new IpRanges(allowed);
        this.allowsAny = !allowed.isEmpty();
    }

    /** False for a URL that can never be called. What a name stands for is judged at each connection. */
    public boolean mayPermit(URI url) {
        boolean https = url.getScheme().equals("https");
        IpAddress literal = IpAddress.parse(url.getHost().replaceAll("[\\[\\]]", ""));
        return literal == null ? https || allowsAny : permits(literal, https);
    }

    boolean permits(InetAddress address, boolean https) {
        IpAddress parsed = IpAddress.parse(address.getHostAddress().replaceFirst("%.*", ""));
        return parsed != null && permits(parsed, https);
    }

    private boolean permits(IpAddress address, boolean https) {
        return allowed.contains(address) || (https && ROUTED.contains(address) && !SPECIAL.contains(address));
    }
}
