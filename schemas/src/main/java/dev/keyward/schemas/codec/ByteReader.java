package dev.keyward.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Reads what {@link ByteWriter} wrote. Bytes that end too soon throw {@link UnreadableRecordException}. */
public final class ByteReader {
    private final byte[] bytes;
    private int position;

    public ByteReader(byte[] bytes) {
        this.bytes = bytes;
    }

    public int tag() {
        return bytes[take(1)] & 0xFF;
    }

    public long varint() {
        long value = 0;
        for (int shift = 0; shift < 63; shift += 7) {
            int next = tag();
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new UnreadableRecordException("a number in the record is too long");
    }

    public long fixed() {
        return ByteBuffer.wrap(bytes).getLong(take(Long.BYTES));
    }

    public String text() {
        long length = varint();
        return new String(bytes, take(length), (int) length, UTF_8);
    }

    /** Passes over bytes, and returns the offset of the first. */
    public int skip(long count) {
        return take(count);
    }

    public <T> List<T> list(Function<ByteReader, T> element) {
        List<T> values = new ArrayList<>();
        for (long left = varint(); left > 0; left--) {
            values.add(element.apply(this));
        }
        return List.copyOf(values);
    }

    /** All that has not been read. */
    public byte[] rest() {
        return Arrays.copyOfRange(bytes, take(bytes.length - position), bytes.length);
    }

    public void requireEnd() {
        if (position != bytes.length) {
            throw new UnreadableRecordException("the record is longer than its format allows");
        }
    }

    private int take(long count) {
        if (count > bytes.length - position) {
            throw new UnreadableRecordException("the record ends too soon");
        }
        int start = position;
        position += (int) count;
        return start;
    }
}
