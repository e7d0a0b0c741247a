package dev.keyward.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.bench.cluster.Workspace;
import dev.keyward.bench.rivals.BareUndertow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A benchmark is worth only as much as its clients notice. */
@EnabledOnOs(OS.LINUX)
@Tag("long")
class ClientsIT {
    @Test
    void aServerThatNamesOneOwnerForEveryKeyIsFoundOut() throws IOException {
        try (Workspace lab = Workspace.open("clients", Workspace.FRUGAL_JVM)) {
            int port = BareUndertow.start(lab, BareUndertow.Work.SEND_HEADERS).port();
            Workload ofThatOwner = Workload.uniform(NumberedKeys.KEYS_PER_OWNER);
            Workload ofOthers = Workload.uniform(1_000_000);

            assertThat(FixedRateClient.run(port, RequestTemplate.auth(), ofThatOwner, 50, 1)
                            .count())
                    .isEqualTo(50);
            assertThatThrownBy(() -> FixedRateClient.run(port, RequestTemplate.auth(), ofOthers, 50, 1))
                    .hasMessageContaining("wrong");

            assumeTrue(Stream.of(System.getenv("PATH").split(":", -1))
                    .anyMatch(folder -> Files.exists(Path.of(folder, "wrk"))));
            assertThatThrownBy(() -> new Wrk(lab).run(port, RequestTemplate.auth(), ofOthers, 2))
                    .hasMessageContaining("wrong");
        }
    }

    @Test
    void zipfAsksForAKeyInInverseProportionToItsRank() {
        SplittableRandom random = new SplittableRandom(1);
        Workload zipf = Workload.zipf(100);
        double[] counts = new double[100];
        for (int draw = 0; draw < 1_000_000; draw++) {
            counts[zipf.draw().applyAsInt(random)]++;
        }

        assertThat(counts[1] / counts[19]).isCloseTo(10, within(0.6));
        assertThat(counts[9] / counts[99]).isCloseTo(10, within(0.6));
    }
}
