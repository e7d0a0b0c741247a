package dev.keyward.bench.upgrade;

import dev.keyward.bench.cluster.ChildProcess;
import dev.keyward.bench.cluster.Workspace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Builds the jar of an earlier release from the git history. */
public final class Release {
    /** The commit of release 0.1. */
    public static final String COMMIT = "329e235";

    private static final Duration TIMEOUT = Duration.ofMinutes(15);

    private static final String SCRIPT = """
            set -e
            git -C "$CHECKOUT" archive --output="$SOURCES.tar" --end-of-options "$COMMIT"
            mkdir "$SOURCES"
            cd "$SOURCES"
            tar -xf "$SOURCES.tar"
            mvn -B -q -Dquick -DskipTests -pl app -am package
            """;

    private Release() {}

    public static Path build(Workspace lab, String commit) {
        Path sources = lab.scratch("release");
        ChildProcess build = lab.program(
                "release-build",
                List.of("sh", "-c", SCRIPT),
                Map.of("CHECKOUT", lab.checkout().toString(), "COMMIT", commit, "SOURCES", sources.toString()));
        build.start();
        build.awaitSuccess(TIMEOUT);
        return sources.resolve("app/target/keyward.jar");
    }
}
