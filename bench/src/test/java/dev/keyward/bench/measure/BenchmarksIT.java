package dev.keyward.bench.measure;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.bench.bulk.BulkCommand;
import dev.keyward.bench.checks.ChecksCommand;
import dev.keyward.bench.credits.CreditsCommand;
import dev.keyward.bench.notices.NoticesCommand;
import dev.keyward.bench.proxy.ProxyCommand;
import dev.keyward.bench.service.ServiceCommand;
import dev.keyward.bench.tokens.TokensCommand;
import dev.keyward.bench.webhooks.WebhooksCommand;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Each benchmark's shortest form: it runs to its end and every answer is right. No figure is held to its target. */
@EnabledOnOs(OS.LINUX)
@Tag("long")
class BenchmarksIT {
    @Test
    void checks(@TempDir Path folder) {
        requireInstalled(
                "wrk",
                "nginx",
                "redis-server",
                "npm",
                "/usr/share/lua/5.1/nginx/redis.lua",
                "/usr/lib/nginx/modules/ngx_http_lua_module.so");
        Path chart = folder.resolve("checks.svg");

        assertThat(run(new ChecksCommand(), "--short", "--chart=" + chart))
                .containsKeys(
                        "A check of a random key",
                        "The longest collection meanwhile",
                        "The newest, to the first",
                        "A new verifier loads");
        assertThat(chart).content(UTF_8).contains("Keyward /auth", "nginx, Lua and Redis", "better-auth");
    }

    @Test
    void service() {
        requireInstalled("wrk");

        assertThat(run(new ServiceCommand(), "--short"))
                .containsKeys("First key after `kill -9`", "Checks with Kafka down, to before");
    }

    @Test
    void tokens() {
        requireInstalled("wrk");

        assertThat(run(new TokensCommand(), "--short")).containsKeys("A token that was seen before, to a key");
    }

    @Test
    void credits() {
        requireInstalled("wrk");

        assertThat(run(new CreditsCommand(), "--short"))
                .hasSize(2)
                .containsKey("With a plan, a quota and credits, to without");
    }

    @Test
    void bulk() {
        assertThat(run(new BulkCommand(), "--short")).containsKeys("The slowest list's p50", "Restore time grows");
    }

    @Test
    void webhooks() {
        assertThat(run(new WebhooksCommand(), "--short")).containsKeys("The event, to the write", "A backlog drains");
    }

    @Test
    void notices() {
        assertThat(run(new NoticesCommand(), "--short"))
                .containsKeys("Idle CPU with the rules, to without", "A notice follows its cause after");
    }

    @Test
    void proxy() {
        requireInstalled("wrk", "nginx");

        assertThat(run(new ProxyCommand(), "--short"))
                .containsKeys("The proxy, to nginx with Keyward", "One proxy carries");
    }

    private static Map<String, Double> run(BenchmarkCommand benchmark, String... arguments) {
        assertThat(new CommandLine(benchmark).execute(arguments)).isZero();
        assertThat(benchmark.figures())
                .allSatisfy(
                        (name, value) -> assertThat(value).as(name).isFinite().isNotNegative());
        return benchmark.figures();
    }

    /** Skips the test where a program or a file is missing, but never in CI. */
    private static void requireInstalled(String... names) {
        for (String name : names) {
            boolean found = Stream.of(System.getenv("PATH").split(":", -1))
                    .anyMatch(folder -> Files.exists(Path.of(folder).resolve(name)));
            assertThat(found || !"true".equals(System.getenv("CI")))
                    .as("%s is installed", name)
                    .isTrue();
            assumeTrue(found, name + " is not installed");
        }
    }
}
