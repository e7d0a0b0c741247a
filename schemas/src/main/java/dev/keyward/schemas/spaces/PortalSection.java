package dev.keyward.schemas.spaces;

import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.TextLimits;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code portal}. An empty section is none, and so needs no newer format. */
final class PortalSection {
    private static final Pattern COLOR = Pattern.compile("#(\\p{XDigit}{3}){1,2}");
    private static final String PNG_URL = "data:image/png;base64,";
    /** The signature, and the length and name of the chunk that holds the width and the height. */
    private static final byte[] PNG_START = HexFormat.of().parseHex("89504e470d0a1a0a0000000d49484452");

    private static final int MAX_LOGO_BYTES = 32 * 1024;
    private static final int MAX_LOGO_PIXELS = 2_048;
    private static final int MAX_URL_CHARACTERS = 2_000;

    private PortalSection() {}

    static Space.@Nullable Portal read(InputObject file) {
        InputObject fields = file.section("portal", Space.Portal.class);
        Space.Portal portal = new Space.Portal(
                fields.orNull("title", value -> value.text(TextLimits.MAX_NAME_CHARACTERS)),
                fields.orNull("color", value -> value.text(COLOR, "a colour such as \"#0a7d55\", in quotes")),
                fields.orNull("logo", PortalSection::logo),
                fields.orNull("returnUrl", PortalSection::url),
                fields.orNull("exampleUrl", PortalSection::url));
        return portal.equals(Space.Portal.PLAIN) ? null : portal;
    }

    private static String logo(InputValue value) {
        String url = value.json().asText();
        byte[] png = url.startsWith(PNG_URL) ? decoded(url.substring(PNG_URL.length())) : new byte[0];
        int start = PNG_START.length;
        if (png.length < start + 8 || !Arrays.equals(png, 0, start, PNG_START, 0, start)) {
            throw value.invalid("must be a PNG as a data URL on one line: " + PNG_URL + " and the file in base64.");
        }
        if (png.length > MAX_LOGO_BYTES) {
            throw value.invalid("may take at most 32 KiB before base64, and takes " + png.length + " bytes.");
        }
        ByteBuffer header = ByteBuffer.wrap(png);
        if (Stream.of(header.getInt(start), header.getInt(start + 4))
                .anyMatch(side -> side < 1 || side > MAX_LOGO_PIXELS)) {
            throw value.invalid("must be 1 to " + MAX_LOGO_PIXELS + " pixels wide and high.");
        }
        return url;
    }

    private static byte[] decoded(String base64) {
        try {
            return Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }

    private static String url(InputValue value) {
        String text = value.text(MAX_URL_CHARACTERS);
        String form = "must be an HTTP or HTTPS address with no user name, such as https://example.com/settings.";
        try {
            URI url = new URI(text);
            if (!text.matches("https?://.*") || url.getHost() == null || url.getRawUserInfo() != null) {
                throw value.invalid(form);
            }
        } catch (URISyntaxException e) {
            throw value.invalid(form);
        }
        return text;
    }
}
