package dev.keyward.cli.importing.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.cli.importing.columns.CellParser;
import dev.keyward.cli.terminal.CommandFailure;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's bytes into text. A byte-order mark or {@code --encoding} settles how. Otherwise it is UTF-8, and what
 * is not UTF-8 is Windows-1252 where it looks like a Western accent, and {@link CellParser#UNREADABLE} where it does not.
 */
public final class TextDecoder {

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    /** Accents come one or two at a time; a longer run of high bytes is another script in another code page. */
    private static final int LONGEST_WESTERN_RUN = 2;

    private static final int LONGEST_RUN = 64 * 1024;

    private TextDecoder() {}

    public static Reader open(InputStream bytes, @Nullable Charset given, Runnable onWindows1252) throws IOException {
        BufferedInputStream in = new BufferedInputStream(bytes);
        in.mark(4);
        String start = HexFormat.of().formatHex(in.readNBytes(4));
        in.reset();
        if (start.equals("504b0304") || start.equals("d0cf11e0") || start.startsWith("1f8b")) {
            throw new CommandFailure("This is a spreadsheet or a compressed file. Save it as CSV, or unpack it.");
        } else if (start.equals("fffe0000") || start.equals("0000feff")) {
            return strict(in, Charset.forName("UTF-32"));
        } else if (start.startsWith("fffe") || start.startsWith("feff")) {
            return strict(in, StandardCharsets.UTF_16);
        } else if (start.startsWith("efbbbf")) {
            in.skipNBytes(3);
            return strict(in, UTF_8);
        } else if (given != null) {
            return strict(in, given);
        } else if (start.matches("..00..00")) {
            return strict(in, StandardCharsets.UTF_16LE);
        } else if (start.matches("00..00..")) {
            return strict(in, StandardCharsets.UTF_16BE);
        }
        return new Unmarked(in, onWindows1252);
    }

    private static Reader strict(InputStream in, Charset charset) {
        return new InputStreamReader(
                in,
                charset.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(CellParser.UNREADABLE)));
    }

    /** Decides for each run of bytes above ASCII, since a stream cannot be read twice. */
    private static final class Unmarked extends Reader {
        private final InputStream in;
        private final Runnable onWindows1252;
        private final byte[] bytes = new byte[16 * 1024];
        private final ByteArrayOutputStream run = new ByteArrayOutputStream();
        private final StringBuilder text = new StringBuilder();
        private int position;
        /** Once a run has shown that, short ones are no accents either. */
        private boolean otherCodePage;

        Unmarked(InputStream in, Runnable onWindows1252) {
            this.in = in;
            this.onWindows1252 = onWindows1252;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            while (position == text.length()) {
                if (!fill()) {
                    return -1;
                }
            }
            int count = Math.min(length, text.length() - position);
            text.getChars(position, position + count, into, offset);
            position += count;
            return count;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }

        private boolean fill() throws IOException {
            text.setLength(0);
            position = 0;
            int count = in.read(bytes);
            for (int i = 0; i < count; i++) {
                if (bytes[i] >= 0) {
                    endRun();
                    text.append((char) bytes[i]);
                } else if (run.size() < LONGEST_RUN) {
                    run.write(bytes[i]);
                }
            }
            if (count < 0) {
                endRun();
            }
            return count >= 0 || !text.isEmpty();
        }

        private void endRun() {
            if (run.size() == 0) {
                return;
            }
            String read = run.size() < LONGEST_RUN ? decode(UTF_8) : null;
            otherCodePage |= read == null && run.size() > LONGEST_WESTERN_RUN;
            if (read == null && !otherCodePage) {
                read = decode(WINDOWS_1252);
                onWindows1252.run();
            }
            text.append(read == null ? String.valueOf(CellParser.UNREADABLE) : read);
            run.reset();
        }

        private @Nullable String decode(Charset charset) {
            try {
                return charset.newDecoder()
                        .decode(ByteBuffer.wrap(run.toByteArray()))
                        .toString();
            } catch (CharacterCodingException e) {
                return null;
            }
        }
    }
}
