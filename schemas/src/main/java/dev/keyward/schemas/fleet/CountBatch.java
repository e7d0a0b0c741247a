package dev.keyward.schemas.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.codec.UnreadableRecordException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A record of the {@code counters} topic from the second format level: what one run of a verifier has admitted for many
 * subjects. Each count is absolute, so reading it twice does no harm.
 *
 * <pre>
 * key       run '/' place        the place is the writer's choice; see the verifier's BatchKeys
 * value     version(1) groups
 * group     length scopeTag number sliding(1) entries        the parts of a WindowId
 * entry     subject(8) count                                 SipHash-2-4 of SharedCount's subject, under the key 0 to 15
 * </pre>
 *
 * Numbers are varints, and a list starts with its size.
 */
public final class CountBatch {
    private static final int VERSION = 2;

    /** Receives each count. */
    public interface Visitor {
        void visit(long subject, WindowId window, long count);
    }

    private final Map<WindowId, Group> groups = new LinkedHashMap<>();
    private int size;

    /** The topic's other records are JSON. */
    public static boolean isOne(byte[] value) {
        return value.length > 0 && value[0] != '{';
    }

    public static byte[] recordKey(String run, String place) {
        return (run + "/" + place).getBytes(UTF_8);
    }

    public static String runOf(byte[] recordKey) {
        return new String(recordKey, UTF_8).split("/", 2)[0];
    }

    public void add(long subject, WindowId window, long count) {
        groups.computeIfAbsent(window, first -> new Group()).add(subject, count);
        size++;
    }

    public int size() {
        return size;
    }

    public void forEach(Visitor visitor) {
        groups.forEach((window, group) -> {
            for (int at = 0; at < group.length; at += 2) {
                visitor.visit(group.pairs[at], window, group.pairs[at + 1]);
            }
        });
    }

    public byte[] encode() {
        ByteWriter out = new ByteWriter().tag(VERSION).varint(groups.size());
        groups.forEach((window, group) -> {
            out.varint(window.length())
                    .varint(window.scopeTag())
                    .varint(window.number())
                    .tag(window.sliding() ? 1 : 0)
                    .varint(group.length / 2);
            for (int at = 0; at < group.length; at += 2) {
                out.fixed(group.pairs[at]).varint(group.pairs[at + 1]);
            }
        });
        return out.toBytes();
    }

    /** Reads a record's value, or throws {@link UnreadableRecordException}. */
    public static CountBatch decode(byte[] value) {
        ByteReader in = new ByteReader(value);
        UnreadableRecordException.requireVersion("batch of counts", in.tag(), VERSION);
        CountBatch batch = new CountBatch();
        try {
            for (long groups = in.varint(); groups > 0; groups--) {
                WindowId window = new WindowId(
                        Math.toIntExact(in.varint()), Math.toIntExact(in.varint()), in.varint(), in.tag() != 0);
                for (long entries = in.varint(); entries > 0; entries--) {
                    batch.add(in.fixed(), window, in.varint());
                }
            }
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new UnreadableRecordException("the batch of counts holds a value out of range");
        }
        in.requireEnd();
        return batch;
    }

    private static final class Group {
        long[] pairs = new long[16];
        int length;

        void add(long subject, long count) {
            if (length == pairs.length) {
                pairs = Arrays.copyOf(pairs, 2 * length);
            }
            pairs[length++] = subject;
            pairs[length++] = count;
        }
    }
}
