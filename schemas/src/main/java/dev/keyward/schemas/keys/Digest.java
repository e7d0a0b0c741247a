package dev.keyward.schemas.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/** A SHA-256 digest, held as four big-endian words so that it is a cheap map key. Its JSON form is hex. */
public record Digest(long first, long second, long third, long fourth) {
    public static final int BYTES = 32;
    private static final Pattern HEX = Pattern.compile("\\p{XDigit}{64}");

    /** 32 bytes leave two spare bits in the last character, which are zero. */
    private static final Pattern BASE64 = Pattern.compile("[\\w+/-]{42}[AEIMQUYcgkosw048]=?");

    private static final ThreadLocal<Hasher> HASHER = ThreadLocal.withInitial(Hasher::new);

    /** Hashes the content. */
    public static Digest of(byte[] content) {
        return read(HASHER.get().hash(content, content.length));
    }

    /** Hashes the text's UTF-8 form. */
    static Digest ofText(String text) {
        return read(HASHER.get().hash(text));
    }

    public static Digest fromBytes(byte[] digest) {
        if (digest.length != BYTES) {
            throw new IllegalArgumentException("A SHA-256 digest has 32 bytes, not " + digest.length);
        }
        return read(ByteBuffer.wrap(digest));
    }

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static Digest fromHex(String hex) {
        return fromBytes(HexFormat.of().parseHex(hex));
    }

    /** Reads a digest as other systems write it: hex, base64 or base64url, padded or not. */
    public static Optional<Digest> parse(String text) {
        if (HEX.matcher(text).matches()) {
            return Optional.of(fromHex(text));
        }
        return BASE64.matcher(text).matches()
                ? Optional.of(fromBytes(
                        Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'))))
                : Optional.empty();
    }

    public byte[] toBytes() {
        return ByteBuffer.allocate(BYTES)
                .putLong(first)
                .putLong(second)
                .putLong(third)
                .putLong(fourth)
                .array();
    }

    @JsonValue
    public String toHex() {
        return HexFormat.of().formatHex(toBytes());
    }

    @Override
    public String toString() {
        return toHex();
    }

    private static Digest read(ByteBuffer words) {
        return new Digest(words.getLong(0), words.getLong(8), words.getLong(16), words.getLong(24));
    }

    /** One thread's buffers, so that hashing a secret allocates nothing. */
    private static final class Hasher {
        private final byte[] input = new byte[128];
        private final byte[] output = new byte[BYTES];
        private final ByteBuffer words = ByteBuffer.wrap(output);
        private final MessageDigest sha256;

        Hasher() {
            try {
                sha256 = MessageDigest.getInstance("SHA-256");
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("Every Java platform has SHA-256", e);
            }
        }

        ByteBuffer hash(String text) {
            if (text.length() <= input.length && copyIfAscii(text)) {
                return hash(input, text.length());
            }
            byte[] utf8 = text.getBytes(UTF_8);
            return hash(utf8, utf8.length);
        }

        ByteBuffer hash(byte[] content, int length) {
            try {
                sha256.update(content, 0, length);
                sha256.digest(output, 0, BYTES);
                return words;
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("A SHA-256 digest has 32 bytes", e);
            } finally {
                Arrays.fill(input, (byte) 0);
            }
        }

        private boolean copyIfAscii(String text) {
            int bits = 0;
            for (int i = 0; i < text.length(); i++) {
                bits |= text.charAt(i);
                input[i] = (byte) text.charAt(i);
            }
            return bits < 0x80;
        }
    }
}
