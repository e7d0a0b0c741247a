package dev.keyward.proxy.forward;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private final Backlog backlog = new Backlog();

    @Test
    void aBodyThatComesByteByByteTakesFewPieces() {
        for (int i = 0; i < 65_536; i++) {
            backlog.add(ByteBuffer.allocate(1));
        }

        int pieces = 0;
        for (; !backlog.isEmpty(); pieces++) {
            take(new byte[backlog.first().remaining()]);
        }
        assertThat(pieces).isLessThan(40);
    }

    @Test
    void bytesLeaveInTheirOrderWhileMoreArrive() {
        Random random = new Random(1);
        byte[] body = new byte[100_000];
        random.nextBytes(body);
        ByteBuffer written = ByteBuffer.allocate(body.length);

        for (int read = 0; written.hasRemaining(); ) {
            int count = Math.min(1 + random.nextInt(50), body.length - read);
            if (count > 0) {
                backlog.add(ByteBuffer.wrap(body, read, count));
            }
            read += count;
            written.put(
                    take(new byte[Math.min(random.nextInt(50), backlog.first().remaining())]));
            assertThat(backlog.bytes()).isEqualTo(read - written.position());
        }

        assertThat(written.array()).isEqualTo(body);
    }

    private byte[] take(byte[] into) {
        backlog.first().get(into);
        backlog.taken(into.length);
        return into;
    }
}
