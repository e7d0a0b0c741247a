package dev.keyward.schemas.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class Rfc3339Test {
    private final Random random = new Random(1);

    @Test
    void itWritesAndReadsEveryTimeAsTheJdkDoes() {
        Stream<Instant> edges = Stream.of(
                Instant.MIN,
                Instant.MAX,
                Instant.EPOCH,
                Instant.ofEpochMilli(-1),
                Instant.parse("2036-02-29T23:59:59.001Z"),
                Instant.parse("9999-12-31T23:59:59.999Z"),
                Instant.parse("+10000-01-01T00:00:00Z"));

        assertThat(Stream.concat(edges, Stream.generate(this::anyTime).limit(20_000)))
                .allMatch(time -> Rfc3339.format(time).equals(time.toString())
                        && Rfc3339.parse(time.toString()).equals(time));
    }

    @Test
    void itRefusesWhatTheJdkRefuses() {
        Stream<String> edges = Stream.of("2031-02-29T00:00:00Z", "2031-06-30T23:59:60Z", "2031-01-01T24:00:00Z", "");
        Stream<String> damaged = Stream.generate(() -> {
            char[] text = anyTime().toString().toCharArray();
            text[random.nextInt(text.length)] = "01369-:.TZ٣".charAt(random.nextInt(11));
            return new String(text);
        });

        assertThat(Stream.concat(edges, damaged.limit(5_000)))
                .allMatch(text -> outcome(Rfc3339::parse, text).equals(outcome(Instant::parse, text)));
    }

    private Instant anyTime() {
        int[] nanos = {0, random.nextInt(1_000) * 1_000_000, random.nextInt(1_000_000_000)};
        return Instant.ofEpochSecond(random.nextLong(-1_000_000_000L, 260_000_000_000L), nanos[random.nextInt(3)]);
    }

    private static Object outcome(Function<String, Instant> parser, String text) {
        try {
            return parser.apply(text);
        } catch (DateTimeException e) {
            return e.getClass();
        }
    }
}
