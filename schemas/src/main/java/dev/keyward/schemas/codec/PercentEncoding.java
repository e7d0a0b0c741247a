package dev.keyward.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Percent-encoding of UTF-8 (RFC 3986), for paths, queries and header values. */
public final class PercentEncoding {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PercentEncoding() {}

    /** Encodes all but letters, digits and {@code -._~}, and the dots of a dot segment. */
    public static String encodeSegment(String text) {
        return text.equals(".") || text.equals("..") ? text.replace(".", "%2E") : encode(text, "-._~");
    }

    /** Encodes all but letters, digits and the given ASCII characters. */
    public static String encode(String text, String alsoKept) {
        StringBuilder encoded = new StringBuilder(text.length());
        for (byte b : text.getBytes(UTF_8)) {
            if (b > 0 && (Character.isLetterOrDigit(b) || alsoKept.indexOf(b) >= 0)) {
                encoded.append((char) b);
            } else {
                HEX.toHexDigits(encoded.append('%'), b);
            }
        }
        return encoded.toString();
    }

    /**
     * Decodes once; a plus sign stays one. Each character of the input stands for one byte, as HTTP delivers them.
     *
     * @return null where an escape is broken or the bytes are not UTF-8
     */
    public static @Nullable String decode(String raw) {
        if (isPlain(raw)) {
            return raw;
        }
        ByteBuffer bytes = ByteBuffer.allocate(raw.length());
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i);
            if (c > 0xFF) {
                return null;
            } else if (c != '%') {
                bytes.put((byte) c);
            } else if (i + 2 < raw.length()
                    && HexFormat.isHexDigit(raw.charAt(i + 1))
                    && HexFormat.isHexDigit(raw.charAt(i + 2))) {
                bytes.put((byte) HexFormat.fromHexDigits(raw, i + 1, i + 3));
                i += 2;
            } else {
                return null;
            }
        }
        try {
            return UTF_8.newDecoder().decode(bytes.flip()).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }

    private static boolean isPlain(String raw) {
        for (int i = 0; i < raw.length(); i++) {
            if (raw.charAt(i) == '%' || raw.charAt(i) > 0x7F) {
                return false;
            }
        }
        return true;
    }
}
