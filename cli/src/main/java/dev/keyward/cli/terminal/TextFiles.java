package dev.keyward.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads small texts as editors and shells save them: UTF-8, -16 or -32, with any byte-order mark and line ends. */
public final class TextFiles {
    private static final int MAX_BYTES = 4 << 20;

    private TextFiles() {}

    public static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, file.toString());
        } catch (NoSuchFileException | AccessDeniedException e) {
            throw new UncheckedIOException(e);
        } catch (IOException e) {
            throw new CommandFailure("Cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    public static String read(InputStream in, String name) {
        byte[] bytes;
        try {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw new CommandFailure("Cannot read " + name + ": " + e.getMessage(), e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new CommandFailure(name + " is larger than 4 MiB. Check that it is the right file.");
        }
        Charset charset = charsetOf(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean broken = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString().replaceFirst("^\uFEFF+", "").replaceAll("\r+\n|\r", "\n");
        if (broken) {
            // Code pages cannot be told apart, and a guess would store wrong text.
            long line = 1 + text.chars().filter(c -> c == '\n').count();
            throw new CommandFailure(
                    name + ":" + line + ": This is not valid " + charset + ". Save the file as UTF-8.");
        }
        return text;
    }

    /** By the byte-order mark, or else by the zero bytes of a first character that is ASCII, as YAML does. */
    private static Charset charsetOf(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000feff|000000..")) {
            return Charset.forName("UTF-32BE");
        } else if (start.matches("fffe0000|..000000")) {
            return Charset.forName("UTF-32LE");
        } else if (start.matches("(feff|00..).*")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
