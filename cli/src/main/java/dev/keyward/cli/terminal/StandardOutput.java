package dev.keyward.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A writer that tells a reader who has had enough, as {@code head} has, from output that was lost. */
public final class StandardOutput extends PrintWriter {
    private final Watched stream;

    private StandardOutput(Watched stream) {
        super(stream, true, UTF_8);
        this.stream = stream;
    }

    static StandardOutput of(OutputStream out) {
        return new StandardOutput(new Watched(out));
    }

    /** Whether a write has failed for another reason than that the reader left. */
    boolean hasLostOutput() {
        return checkError() && !isBrokenPipe(stream.failure);
    }

    /** Java tells it only by a message in the system's language, so this breaks a pipe to learn the words. */
    private static boolean isBrokenPipe(@Nullable IOException failure) {
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException broken) {
            return failure != null && Objects.equals(failure.getMessage(), broken.getMessage());
        }
    }

    private static final class Watched extends FilterOutputStream {
        volatile @Nullable IOException failure;

        Watched(OutputStream out) {
            super(out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                out.write(bytes, offset, length);
            } catch (IOException e) {
                failure = e;
                throw e;
            }
        }
    }
}
