package dev.keyward.schemas.keys;

import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.input.InputValue;
import inet.ipaddr.IPAddress;
import java.util.List;

/** A list of addresses and CIDR ranges. */
public final class IpRanges {
    private static final int MAX_RANGES = 100;

    private final List<IPAddress> ranges;

    /** Takes ranges that {@link #read} accepted. */
    public IpRanges(List<String> ranges) {
        this.ranges = ranges.stream().map(IpRanges::block).toList();
    }

    public static List<String> read(InputValue value) {
        return value.list(MAX_RANGES, item -> {
            IPAddress range =
                    item.json().isTextual() ? IpAddress.parseRange(item.json().textValue()) : null;
            if (range == null) {
                throw item.invalid("must be an address or a CIDR range, such as 203.0.113.0/24 or 2001:db8::/32.");
            }
            return item.json().textValue().strip();
        });
    }

    /** As {@link #read}, but refuses an empty list, which some read as "anywhere" and others as "nowhere". */
    public static List<String> readAllowList(InputValue value) {
        List<String> ranges = read(value);
        if (ranges.isEmpty()) {
            throw value.invalid("cannot be empty. Send null to allow any address, or disable the key to allow none.");
        }
        return ranges;
    }

    public boolean contains(IpAddress address) {
        return contains(address.value());
    }

    /** Whether each of the other's ranges lies within one of these. */
    public boolean covers(IpRanges other) {
        return other.ranges.stream().allMatch(this::contains);
    }

    private boolean contains(IPAddress inner) {
        for (IPAddress range : ranges) {
            if (range.contains(inner)) {
                return true;
            }
        }
        return false;
    }

    private static IPAddress block(String text) {
        IPAddress range = IpAddress.parseRange(text);
        if (range == null) {
            throw new UnreadableRecordException("a stored address range is not valid");
        }
        return range.isPrefixed() ? range.toPrefixBlock() : range;
    }
}
