package dev.keyward.verifier.replica;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Owner;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.keys.RateLimit;
import dev.keyward.verifier.table.Segment;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a check needs of an owner. Packed, it is {@code flags(1) generation [deniedScopes] [optInScopes] [limits] [plan] [cycleDay]}.
 *
 * @param enabled false if either of its switches is off; null leaves it to the space
 * @param limits null leaves them to its plan
 * @param plan null is the space's default
 */
record KnownOwner(
        @Nullable Boolean enabled,
        long generation,
        List<String> deniedScopes,
        List<String> optInScopes,
        @Nullable List<RateLimit> limits,
        @Nullable String plan,
        int cycleDay) {
    private static final int SWITCHED = 1;
    private static final int ENABLED = 1 << 1;
    private static final int DENIED_SCOPES = 1 << 2;
    private static final int LIMITS = 1 << 3;
    private static final int OPT_IN_SCOPES = 1 << 4;
    private static final int PLAN = 1 << 5;
    private static final int CYCLE_DAY = 1 << 6;

    /** By their flags. */
    private static final List<KnownOwner> PLAIN = IntStream.rangeClosed(0, SWITCHED | ENABLED)
            .mapToObj(flags -> unpack(new byte[] {(byte) flags, 0}))
            .toList();

    static byte[] pack(Owner owner) {
        OwnerSettings settings = owner.settings();
        ByteWriter out = new ByteWriter()
                .tag((settings.enabled() != null || settings.isOffByOwner() ? SWITCHED : 0)
                        | (settings.enabledOr(false) ? ENABLED : 0)
                        | (settings.deniedScopes().isEmpty() ? 0 : DENIED_SCOPES)
                        | (settings.optedIn().isEmpty() ? 0 : OPT_IN_SCOPES)
                        | (settings.plan() != null ? PLAN : 0)
                        | (settings.cycleDay() != null ? CYCLE_DAY : 0)
                        | (settings.limits() != null ? LIMITS : 0))
                .varint(owner.generation());
        if (!settings.deniedScopes().isEmpty()) {
            out.list(settings.deniedScopes(), ByteWriter::text);
        }
        if (!settings.optedIn().isEmpty()) {
            out.list(settings.optedIn(), ByteWriter::text);
        }
        if (settings.limits() != null) {
            packLimits(out, settings.limits());
        }
        if (settings.plan() != null) {
            out.text(settings.plan());
        }
        if (settings.cycleDay() != null) {
            out.tag(settings.cycleDay());
        }
        return out.toBytes();
    }

    /** Most owners have no lists and have never had all their keys revoked, and need no copy. */
    static KnownOwner read(Segment entry) {
        long start = entry.get(0) & 0xFFFF;
        return start < PLAIN.size() ? PLAIN.get((int) start) : unpack(entry.value());
    }

    static KnownOwner unpack(byte[] packed) {
        ByteReader in = new ByteReader(packed);
        int flags = in.tag();
        return new KnownOwner(
                (flags & SWITCHED) == 0 ? null : Boolean.valueOf((flags & ENABLED) != 0),
                in.varint(),
                (flags & DENIED_SCOPES) == 0 ? List.of() : in.list(ByteReader::text),
                (flags & OPT_IN_SCOPES) == 0 ? List.of() : in.list(ByteReader::text),
                (flags & LIMITS) == 0 ? null : unpackLimits(in),
                (flags & PLAN) == 0 ? null : in.text(),
                (flags & CYCLE_DAY) == 0 ? 1 : in.tag());
    }

    static void packLimits(ByteWriter out, List<RateLimit> limits) {
        out.list(limits, (writer, limit) -> limit.writeTo(writer));
    }

    static List<RateLimit> unpackLimits(ByteReader in) {
        return in.list(RateLimit::readFrom);
    }
}
