package dev.keyward.schemas.keys;

import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.IPAddressStringParameters;
import org.jspecify.annotations.Nullable;

/** One IPv4 or IPv6 address. An IPv4 address written as IPv6 ({@code ::ffff:192.0.2.1}) is the IPv4 address. */
public final class IpAddress {
    private static final int MAX_CHARACTERS = 64;
    private static final int MAPPED_PREFIX_BITS = 96;

    /** No wildcards, octal or shortened IPv4: forms that programs read in different ways. */
    private static final IPAddressStringParameters STRICT = strictParameters();

    private final IPAddress value;

    private IpAddress(IPAddress value) {
        this.value = value;
    }

    /** Reads a literal address, and never resolves a name. Returns null for anything else. */
    public static @Nullable IpAddress parse(String text) {
        IPAddress parsed = text.indexOf('/') < 0 ? parseRange(text) : null;
        return parsed == null ? null : new IpAddress(parsed);
    }

    /** What anonymous callers are counted by: the address, or its /64 for IPv6, where one host holds that many. */
    public String network() {
        return value.isIPv4() ? toString() : value.toPrefixBlock(64).toCanonicalString();
    }

    @Override
    public String toString() {
        return value.toCanonicalString();
    }

    IPAddress value() {
        return value;
    }

    static @Nullable IPAddress parseRange(String text) {
        IPAddress parsed = text.length() > MAX_CHARACTERS ? null : new IPAddressString(text, STRICT).getAddress();
        if (parsed == null || !parsed.isIPv6() || !parsed.toIPv6().isIPv4Mapped()) {
            return parsed;
        }
        // A prefix that ends before the IPv4 part would turn into 0.0.0.0/0, and admit everyone.
        Integer prefix = parsed.getNetworkPrefixLength();
        return prefix != null && prefix < MAPPED_PREFIX_BITS
                ? null
                : parsed.toIPv6().getEmbeddedIPv4Address();
    }

    private static IPAddressStringParameters strictParameters() {
        IPAddressStringParameters.Builder builder = new IPAddressStringParameters.Builder()
                .allowEmpty(false)
                .allowAll(false)
                .allowSingleSegment(false)
                .allowMask(false)
                .allowPrefixOnly(false)
                .allow_inet_aton(false)
                .allowWildcardedSeparator(false)
                .setRangeOptions(IPAddressStringParameters.RangeParameters.NO_RANGE);
        builder.getIPv4AddressParametersBuilder().allowLeadingZeros(false).allowBinary(false);
        builder.getIPv6AddressParametersBuilder()
                .allowZone(false)
                .allowBase85(false)
                .allowBinary(false);
        builder.getIPv6AddressParametersBuilder()
                .getEmbeddedIPv4AddressParametersBuilder()
                .allowLeadingZeros(false)
                .allowBinary(false);
        return builder.toParams();
    }
}
